import { signal } from "@preact/signals";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { AskResult, AskStep } from "../../../common/protocol/asking.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";

export interface AskTurn {
  readonly number: number;
  readonly request: string;
  readonly steps: readonly AskStep[];
  readonly status: "working" | "answered" | "proposed" | "accepted" | "discarded" | "stopped" | "failed";
  readonly result?: AskResult;
  readonly fault?: string;
}

/** A model's change that is on the canvas, and waits for the user's word. */
export interface Proposal {
  readonly before: Diagram;
  /** The states of the diagram's history without it and with it. States only grow, but for Undo. */
  readonly from: number;
  readonly to: number;
  /** Stops following the diagram. */
  end(): void;
}

/** What has been asked of a model about one diagram. */
export class Requests {
  readonly turns = signal<readonly AskTurn[]>([]);
  readonly proposal = signal<Proposal | undefined>(undefined);
  readonly draft = signal("");

  update(which: (turn: AskTurn) => boolean, change: (turn: AskTurn) => Partial<AskTurn>): void {
    this.turns.value = this.turns.value.map((turn) => (which(turn) ? { ...turn, ...change(turn) } : turn));
  }
}

/** The window's requests for changes, of which one at a time is under way. */
export class Asking {
  readonly working = signal<Requests | undefined>(undefined);
  private readonly byDiagram = new WeakMap<OpenDiagram, Requests>();
  private count = 0;

  of(diagram: OpenDiagram): Requests {
    const requests = this.byDiagram.get(diagram) ?? new Requests();
    this.byDiagram.set(diagram, requests);
    return requests;
  }

  /** Gives the new turn's number. */
  begin(requests: Requests, request: string): number {
    this.working.value = requests;
    requests.turns.value = [...requests.turns.value, { number: ++this.count, request, steps: [], status: "working" }];
    return this.count;
  }

  receive(number: number, step: AskStep): void {
    this.working.value?.update(
      (turn) => turn.number === number,
      ({ steps }) => ({ steps: [...steps, step] }),
    );
  }
}
