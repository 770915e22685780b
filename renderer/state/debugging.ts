import { batch, computed, signal } from "@preact/signals";
import type { Breakpoint, Pause } from "../../common/protocol/debug.ts";
import { TraceLog } from "../../common/trace/log.ts";
import type { Moment } from "../../common/trace/progress.ts";
import { momentsOf, progressAt } from "../../common/trace/progress.ts";
import type { Span, TraceEvent } from "../../common/trace/records.ts";
import type { App } from "./app.ts";
import type { OpenDiagram } from "./open-diagram.ts";

const TRACE_CHARACTERS = 16 * 1024 * 1024;

/** What the last Debug run has reported, and where it is paused. */
export class Debugging {
  readonly pause = signal<Pause | undefined>(undefined);
  readonly moments = signal<readonly Moment[]>([]);
  /** The run or step that the user has picked in the trace. Without one, the latest is followed. */
  readonly picked = signal<Span | undefined>(undefined);
  private readonly pickedIndex = computed(() => {
    const picked = this.picked.value;
    return picked ? this.moments.value.findLastIndex(({ run, step }) => (step ?? run) === picked) : -1;
  });
  readonly index = computed(() =>
    this.pickedIndex.value < 0 ? this.moments.value.length - 1 : this.pickedIndex.value,
  );
  readonly progress = computed(() => progressAt(this.moments.value, this.index.value, this.pickedIndex.value < 0));
  log = new TraceLog(TRACE_CHARACTERS);
  /** The packet that each workflow was last given by hand. */
  readonly lastPackets = new Map<string, string>();
  private readonly app: App;

  constructor(app: App) {
    this.app = app;
  }

  get moment(): Moment | undefined {
    return this.moments.value[this.index.value];
  }

  clear(): void {
    this.log = new TraceLog(TRACE_CHARACTERS);
    batch(() => {
      this.moments.value = [];
      this.picked.value = undefined;
      this.pause.value = undefined;
    });
  }

  record(events: readonly TraceEvent[]): void {
    const wasEmpty = this.moments.value.length === 0;
    for (const event of events) this.log.add(event);
    this.moments.value = momentsOf(this.log.runs);
    if (wasEmpty && this.moments.value.length > 0) this.app.dock.show("trace", false);
  }

  pick(index: number): void {
    const moment = this.moments.value[index];
    this.picked.value = moment?.step ?? moment?.run;
  }

  setPause(pause: Pause | undefined): void {
    const { dock, runner } = this.app;
    this.pause.value = pause;
    if (!pause) return;
    this.picked.value = undefined;
    dock.show("debug", false);
    dock.show("code", false);
    if (runner.diagram) this.reveal(pause.shape);
  }

  reveal(shape: string, line?: number): void {
    const { diagram } = this.app.runner;
    if (diagram && this.app.diagrams.value.includes(diagram))
      this.app.reveal(diagram, shape, line === undefined ? undefined : { line });
  }

  setBreakpoints(diagram: OpenDiagram, breakpoints: readonly Breakpoint[]): void {
    diagram.breakpoints.value = breakpoints;
    this.app.host.setBreakpoints(diagram.id, breakpoints);
  }

  toggleBreakpoint(diagram: OpenDiagram, breakpoint: Breakpoint): void {
    const all = diagram.breakpoints.value;
    const others = all.filter(({ shape, line }) => shape !== breakpoint.shape || line !== breakpoint.line);
    this.setBreakpoints(diagram, others.length < all.length ? others : [...all, breakpoint]);
  }
}
