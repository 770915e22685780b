import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { messageOf } from "../../../common/base/text.ts";
import type { CaseList, CaseResult, Coverage } from "../../../common/protocol/cases.ts";
import type { Overlays } from "../../controls/overlays/overlays.ts";
import type { Host } from "../connection.ts";
import type { Documents } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { Dock } from "../view/dock.ts";

interface Needs {
  readonly host: Host;
  readonly overlays: Overlays;
  readonly documents: Documents;
  readonly dock: Dock;
}

/** The cases of the diagram that was active last, and how their replays went. */
export class TestCases {
  readonly diagram = signal<OpenDiagram | undefined>(undefined);
  readonly list = signal<CaseList | undefined>(undefined);
  /** Why there is no list. */
  readonly fault = signal<string | undefined>(undefined);
  /** By the case's file, so those of several diagrams can be kept. */
  readonly results = signal<ReadonlyMap<string, CaseResult>>(new Map());
  /** The files of the cases that are still to be replayed, the present one first. */
  readonly waiting = signal<readonly string[]>([]);
  readonly marksCanvas = signal(true);
  private readonly isShown = computed(() => this.app.dock.isVisible("tests"));
  private readonly app: Needs;
  private turn = 0;

  constructor(app: Needs) {
    this.app = app;
    effect(() => {
      // It stays while a case's file is being read in another tab.
      const last = this.diagram.peek();
      const diagram = app.documents.active.value ?? (last && app.documents.isOpen(last) ? last : undefined);
      if (diagram !== last) [this.list.value, this.diagram.value] = [undefined, diagram];
      [diagram?.checked.value, diagram?.path.value];
      if (this.isShown.value) untracked(() => void this.refresh());
    });
    addEventListener("focus", () => this.isShown.value && void this.refresh());
  }

  /** What a diagram's canvas is to mark, which is nothing unless the Tests panel is in view. */
  coverageFor(diagram: OpenDiagram): Coverage | undefined {
    const { cases = [], coverage } = this.list.value ?? {};
    const isWanted = this.isShown.value && this.marksCanvas.value && diagram === this.diagram.value;
    return isWanted && cases.length > 0 ? coverage : undefined;
  }

  async refresh(): Promise<void> {
    const diagram = this.diagram.value;
    if (diagram?.path.value === undefined) return;
    const found = await this.app.host.listCases(diagram.id).catch((error: unknown) => messageOf(error));
    if (diagram !== this.diagram.value) return;
    [this.list.value, this.fault.value] = typeof found === "string" ? [undefined, found] : [found, undefined];
  }

  /** Replays the cases that are named, or all. With `update`, those that differ are recorded anew. */
  async run(names?: readonly string[], update = false): Promise<void> {
    const { host, dock, overlays } = this.app;
    dock.show("tests", false);
    await this.refresh();
    const diagram = this.diagram.value;
    const cases = this.list.value?.cases.filter(({ name }) => names?.includes(name) ?? true) ?? [];
    if (!diagram || cases.length === 0) return;
    const [turn, files] = [++this.turn, cases.map(({ file }) => file)];
    this.waiting.value = files;
    this.results.value = new Map([...this.results.value].filter(([file]) => !files.includes(file)));
    try {
      const [error] = await host.runCases(
        diagram.id,
        cases.map(({ name }) => name),
        update,
      );
      if (!error) return;
      dock.show("problems", false);
      overlays.notify({ tone: "warning", message: `No case was run, because of an error: ${error.message}` });
    } finally {
      if (turn === this.turn) this.waiting.value = [];
      await this.refresh();
    }
  }

  receive(result: CaseResult): void {
    batch(() => {
      this.results.value = new Map(this.results.value).set(result.file, result);
      this.waiting.value = this.waiting.value.filter((file) => file !== result.file);
    });
  }

  /** The results of the listed cases that ended so. */
  withStatus(wanted: CaseResult["status"]): CaseResult[] {
    const results = this.list.value?.cases.flatMap(({ file }) => this.results.value.get(file) ?? []) ?? [];
    return results.filter(({ status }) => status === wanted);
  }
}
