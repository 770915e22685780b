import { batch, computed, effect, signal } from "@preact/signals";
import { messageOf } from "../../../common/base/text.ts";
import type { FailedRun, HistorySummary } from "../../../common/trace/history.ts";
import type { Host } from "../connection.ts";
import type { Documents } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { Dock } from "../view/dock.ts";
import type { Debugging } from "./debugging.ts";
import { type Heat, heatOf, MEASURES, type Measure } from "./heat.ts";

interface Needs {
  readonly host: Host;
  readonly documents: Documents;
  readonly dock: Dock;
  readonly debugging: Debugging;
}

/** A folder of kept runs, opened beside the diagram that they came from. */
export class RunHistory {
  readonly source = signal<{ readonly diagram: OpenDiagram; readonly folder: string } | undefined>(undefined);
  readonly summary = signal<HistorySummary | undefined>(undefined);
  /** Why the history, or the chosen run, cannot be read. */
  readonly fault = signal<string | undefined>(undefined);
  /** How far back to look. */
  readonly hours = signal(Infinity);
  readonly measure = signal<Measure>(MEASURES.p95);
  /** The failed run that is shown in place of the heat map. */
  readonly chosen = signal<FailedRun | undefined>(undefined);
  private readonly heat = computed(() => {
    const summary = this.summary.value;
    const isWanted = summary && this.app.dock.isVisible("history") && !this.chosen.value;
    return isWanted ? heatOf(summary, this.measure.value) : undefined;
  });
  private readonly app: Needs;
  private turn = 0;

  constructor(app: Needs) {
    this.app = app;
    effect(() => {
      const source = this.source.value;
      if (!source || app.documents.diagrams.value.includes(source.diagram)) return;
      this.source.value = undefined;
      this.forget();
    });
    // A run that starts, or Clear trace, takes the chosen run out of the trace.
    effect(() => {
      if (!app.debugging.kept.value) this.chosen.value = undefined;
    });
  }

  /** Nothing unless the History panel is in view. */
  heatFor(diagram: OpenDiagram): Heat | undefined {
    return this.source.value?.diagram === diagram ? this.heat.value : undefined;
  }

  async open(diagram: OpenDiagram, folder: string): Promise<void> {
    this.source.value = { diagram, folder };
    this.app.dock.show("history");
    await this.refresh();
  }

  async refresh(hours = this.hours.value): Promise<void> {
    const source = this.source.value;
    if (!source) return;
    this.hours.value = hours;
    const turn = this.forget();
    const since = Math.max(0, Date.now() - hours * 3_600_000);
    const found = await this.app.host.summariseHistory(source.folder, since).catch(messageOf);
    if (turn !== this.turn) return;
    if (typeof found === "string") this.fault.value = found;
    else this.summary.value = found;
  }

  /** Puts a failed run in the trace, and on the canvas. Without one, the heat map comes back. */
  async choose(run: FailedRun | undefined): Promise<void> {
    const { host, debugging } = this.app;
    const source = this.source.value;
    if (!source) return;
    [this.chosen.value, this.fault.value] = [run, undefined];
    const found = run && (await host.readKeptTrace(source.folder, run.place).catch(messageOf));
    if (run !== this.chosen.value) return;
    if (typeof found === "string") this.fault.value = found;
    else if (found || debugging.kept.value) debugging.show(found && { diagram: source.diagram, trace: found });
  }

  /** Gives the number by which a late answer is known to be stale. */
  private forget(): number {
    batch(() => {
      [this.summary.value, this.fault.value, this.chosen.value] = [undefined, undefined, undefined];
      if (this.app.debugging.kept.peek()) this.app.debugging.show(undefined);
    });
    return ++this.turn;
  }
}
