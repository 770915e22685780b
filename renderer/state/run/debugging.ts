import { batch, computed, signal } from "@preact/signals";
import { messageOf } from "../../../common/base/text.ts";
import type { Breakpoint, Pause, Resumption } from "../../../common/protocol/debug.ts";
import type { KeptTrace } from "../../../common/trace/history.ts";
import { TraceLog } from "../../../common/trace/log.ts";
import type { Moment } from "../../../common/trace/progress.ts";
import { momentsOf, progressAt } from "../../../common/trace/progress.ts";
import type { Span, TraceEvent } from "../../../common/trace/records.ts";
import { culpritOf } from "../../../common/trace/stats.ts";
import type { Host } from "../connection.ts";
import type { Documents } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { Dock } from "../view/dock.ts";
import type { Navigation } from "../view/navigation.ts";

const TRACE_CHARACTERS = 16 * 1024 * 1024;

interface Needs {
  readonly host: Host;
  readonly documents: Documents;
  readonly dock: Dock;
  readonly navigation: Navigation;
}

/** What the last Debug run has reported, and where it is paused; or a run from a history, in its place. */
export class Debugging {
  readonly pause = signal<Pause | undefined>(undefined);
  /** The paused packet as the user is editing it, and why that could not be applied. */
  readonly packetText = signal("");
  readonly packetFault = signal<string | undefined>(undefined);
  private readonly packetJson = computed(() => JSON.stringify(this.pause.value?.packet, null, 2) ?? "");
  readonly isPacketEdited = computed(() => this.packetText.value !== this.packetJson.value);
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
  readonly kept = signal<{ readonly diagram: OpenDiagram; readonly trace: KeptTrace } | undefined>(undefined);
  /** The packet that each workflow was last given by hand. */
  readonly lastPackets = new Map<string, string>();
  private live = new TraceLog(TRACE_CHARACTERS);
  private liveDiagram: OpenDiagram | undefined;
  private readonly app: Needs;

  constructor(app: Needs) {
    this.app = app;
  }

  /** The trace that is shown. */
  get log(): Omit<KeptTrace, "version"> {
    return this.kept.value?.trace ?? this.live;
  }

  /** The diagram that it came from. */
  get diagram(): OpenDiagram | undefined {
    return this.kept.value?.diagram ?? this.liveDiagram;
  }

  get moment(): Moment | undefined {
    return this.moments.value[this.index.value];
  }

  /** Forgets the last run, as one of `diagram` starts. */
  begin(diagram: OpenDiagram): void {
    this.liveDiagram = diagram;
    this.live = new TraceLog(TRACE_CHARACTERS);
    this.show(undefined);
    this.setPause(undefined);
  }

  clear(): void {
    if (!this.kept.value) this.live = new TraceLog(TRACE_CHARACTERS);
    this.show(undefined);
  }

  /** Shows a run from a history, at the step that failed; or, without one, the Debug run again. */
  show(kept: { readonly diagram: OpenDiagram; readonly trace: KeptTrace } | undefined): void {
    batch(() => {
      this.kept.value = kept;
      this.moments.value = momentsOf(this.log.runs);
      this.picked.value = kept && culpritOf(kept.trace.runs);
    });
  }

  record(events: readonly TraceEvent[], showsTrace = true): void {
    const wasEmpty = this.moments.value.length === 0;
    for (const event of events) this.live.add(event);
    if (this.kept.value) return;
    this.moments.value = momentsOf(this.log.runs);
    if (showsTrace && wasEmpty && this.moments.value.length > 0) this.app.dock.show("trace", false);
  }

  pick(index: number): void {
    const moment = this.moments.value[index];
    this.picked.value = moment?.step ?? moment?.run;
  }

  setPause(pause: Pause | undefined): void {
    const { dock } = this.app;
    this.pause.value = pause;
    this.packetText.value = this.packetJson.value;
    this.packetFault.value = undefined;
    if (!pause) return;
    this.show(undefined);
    dock.show("debug", false);
    dock.show("code", false);
    this.reveal(pause.shape);
  }

  /** Says whether the program now has the packet that is shown. */
  async applyPacket(): Promise<boolean> {
    if (!this.isPacketEdited.value) return true;
    this.packetFault.value = undefined;
    try {
      await this.app.host.editPacket(this.packetText.value);
      return true;
    } catch (error) {
      this.packetFault.value = messageOf(error);
      return false;
    }
  }

  /** An edit that has not been applied yet is applied first. */
  async resume(how: Resumption): Promise<void> {
    if (await this.applyPacket()) this.app.host.resume(how);
  }

  reveal(shape: string, line?: number): void {
    const { diagram } = this;
    if (diagram && this.app.documents.isOpen(diagram))
      this.app.navigation.reveal(diagram, shape, line === undefined ? undefined : { line });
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
