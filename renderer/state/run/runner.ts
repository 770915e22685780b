import { computed, effect, signal } from "@preact/signals";
import { hasOnlyTypeErrors } from "../../../common/base/diagnostic.ts";
import { messageOf, plural, splitArguments } from "../../../common/base/text.ts";
import { STYLE_FIELDS } from "../../../common/diagram/meaning.ts";
import { isTrigger } from "../../../common/kinds/traits.ts";
import type { Pause, WorkflowCall } from "../../../common/protocol/debug.ts";
import type { Exit, Firing, OutputChunk, PendingApproval, Uncalled } from "../../../common/protocol/run.ts";
import type { TraceEvent } from "../../../common/trace/records.ts";
import type { Overlays } from "../../controls/overlays/overlays.ts";
import type { Connection } from "../connection.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { Dock } from "../view/dock.ts";
import { askForApproval } from "./ApprovalDialog.tsx";
import type { Debugging } from "./debugging.ts";
import type { TerminalNeeds } from "./run-terminal.ts";
import { RunTerminal } from "./run-terminal.ts";

export interface RunStatus {
  readonly phase: "idle" | "building" | "running" | "succeeded" | "failed";
  readonly text: string;
}

export const RUN_ICONS = { idle: "debug-stop", building: "sync", running: "play", succeeded: "pass", failed: "error" };

/** A terminal on Windows sends escape sequences even for a program that prints nothing. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it finds
const CONTROLS = /\x1b(\[[\d;?]*[ -/]*[@-~]|\][^\x07]*\x07)/g;

interface Needs extends TerminalNeeds {
  readonly connection: Connection;
  readonly overlays: Overlays;
  readonly dock: Dock;
  readonly debugging: Debugging;
}

/** Follows one Debug run, and puts its questions to the user in place of a dialog. */
export interface RunListener {
  record(events: readonly TraceEvent[]): void;
  /** Gives a way to withdraw the question, or nothing to leave it to the dialog. */
  ask(approval: PendingApproval): (() => void) | undefined;
  ended(how: string): void;
}

/** A run that ended well, though its code starts no workflow. `wasIdle` if it had nothing else to do either. */
export type Missed = Uncalled & { readonly diagram: OpenDiagram; readonly wasIdle: boolean };

interface Debug {
  readonly call?: WorkflowCall;
  /** The run that this one makes up for, whose offer stays. */
  readonly missed?: Missed;
  readonly listener?: RunListener;
}

/** For a diagram with triggers: all that it means, which moving its shapes does not change. */
function liveProgramOf({ store }: OpenDiagram): string | undefined {
  const shapes = [...store.shapes.values()];
  if (!shapes.some(isTrigger)) return undefined;
  const parts = [store.settings, shapes, [...store.connectors.values()]];
  return JSON.stringify(parts, (field, value) => (STYLE_FIELDS.has(field) ? undefined : value));
}

/** The window's program: building it, its output, and how it ended. */
export class Runner {
  readonly status = signal<RunStatus>({ phase: "idle", text: "" });
  readonly terminal: RunTerminal;
  /** The last run, if nothing but type errors kept it from starting. */
  readonly refused = signal<{ readonly diagram: OpenDiagram; readonly debug?: Debug } | undefined>(undefined);
  /** The last run, if it reached no workflow, or the one that it made up for. */
  readonly missed = signal<Missed | undefined>(undefined);
  /** The diagram that the output came from. */
  diagram: OpenDiagram | undefined;
  private readonly app: Needs;
  private run = 0;
  private uncalled: Uncalled | undefined;
  private liveProgram: string | undefined;
  private starting: Promise<void> | undefined;
  private hasPrinted = false;
  private debug: Debug | undefined;
  private listener: RunListener | undefined;
  private asking: { readonly id: number; withdraw(): void } | undefined;

  constructor(app: Needs) {
    this.app = app;
    this.terminal = new RunTerminal(
      app,
      computed(() => this.isBusy),
    );
  }

  get isBusy(): boolean {
    return this.status.value.phase === "building" || this.status.value.phase === "running";
  }

  get isDebugging(): boolean {
    return this.status.value.phase === "running" && this.debug !== undefined;
  }

  /** With `debug`, the run is traced and pauses at breakpoints. */
  start(diagram: OpenDiagram, debug?: Debug, unchecked = false): Promise<void> {
    this.starting = this.buildAndStart(diagram, debug, unchecked);
    return this.starting;
  }

  /** Starts the program first, unless it is running as it stands. */
  async fire(diagram: OpenDiagram, firing: Firing): Promise<void> {
    const isRunning = this.isBusy && this.diagram === diagram && this.liveProgram !== undefined;
    if (!isRunning || this.liveProgram !== liveProgramOf(diagram))
      void this.start(diagram, isRunning ? this.debug : undefined);
    const { run } = this;
    await this.starting;
    if (run !== this.run || !this.isBusy) return;
    this.app.debugging.picked.value = undefined;
    this.app.host.fire(firing);
  }

  private async buildAndStart(diagram: OpenDiagram, debug: Debug | undefined, unchecked: boolean): Promise<void> {
    const { host, dock, connection } = this.app;
    const run = ++this.run;
    const version = diagram.version.value;
    this.diagram = diagram;
    this.debug = debug;
    this.release("Stopped by another run");
    this.listener = debug?.listener;
    this.liveProgram = debug?.call ? undefined : liveProgramOf(diagram);
    this.refused.value = undefined;
    this.missed.value = undefined;
    [this.uncalled, this.hasPrinted] = [undefined, false];
    this.ask(run, null);
    this.app.debugging.begin(diagram);
    this.status.value = { phase: "building", text: `Building ${diagram.name.value}…` };
    dock.show("output", false);
    try {
      await this.terminal.begin(diagram);
      if (run !== this.run || !this.isBusy) return;
      const { started, uncalled, ...checked } = await host.run(diagram.id, {
        run,
        unchecked,
        args: splitArguments(diagram.programArguments.value),
        debug: debug && { call: debug.call, breakpoints: diagram.breakpoints.value },
      });
      // An unchecked build calls errors warnings, and a traced one generates other code than the one that is shown.
      if (version === diagram.version.value && !(unchecked && started))
        diagram.checked.value =
          debug || this.liveProgram ? { ...checked, generated: diagram.checked.value?.generated ?? {} } : checked;
      if (run !== this.run || !this.isBusy) return;
      this.uncalled = uncalled;
      const errors = checked.diagnostics.filter(({ severity }) => severity === "error").length;
      if (errors > 0) dock.show("problems", false);
      if (!unchecked && hasOnlyTypeErrors(checked.diagnostics))
        this.refused.value = { diagram, debug: debug && { call: debug.call } };
      const cause = started ? undefined : checked.diagnostics.find(({ severity }) => severity === "error");
      if (cause) this.release([cause.message, cause.help].filter(Boolean).join(" "));
      if (!started)
        return this.end(
          errors > 0 ? "failed" : "idle",
          errors > 0 ? `Build failed: ${plural(errors, "error")}` : "Stopped",
        );
      this.status.value = {
        phase: "running",
        text: `${debug ? "Debugging" : this.liveProgram ? "Serving" : "Running"} ${diagram.name.value}`,
      };
      if (debug) host.setBreakpoints(diagram.id, diagram.breakpoints.value);
      const stopWatching = effect(() => {
        if (run !== this.run || this.status.value.phase !== "running") queueMicrotask(stopWatching);
        else if (!connection.connected.value) this.end("failed", "Stopped: the host was lost");
      });
    } catch (error) {
      // A build that was stopped ends in an error too.
      if (run === this.run && this.isBusy) this.end("failed", `Build failed: ${messageOf(error)}`);
    }
  }

  /** Runs despite type errors, in the way that was refused if there is one. */
  startAnyway(diagram: OpenDiagram): Promise<void> {
    const refused = this.refused.value;
    return this.start(diagram, refused?.diagram === diagram ? refused.debug : undefined, true);
  }

  async stop(): Promise<void> {
    if (this.status.value.phase === "building") this.end("idle", "Stopped");
    await this.app.host.stop();
  }

  async receive(run: number, chunks: readonly OutputChunk[]): Promise<void> {
    if (run !== this.run) return;
    this.hasPrinted ||= chunks.some(({ stream, text }) => stream !== "info" && /\S/.test(text.replace(CONTROLS, "")));
    await this.terminal.show(chunks);
  }

  record(run: number, events: readonly TraceEvent[]): void {
    if (run !== this.run) return;
    // Under a plain run, the output has the addresses and the results, and stays in view.
    this.app.debugging.record(events, this.debug !== undefined);
    this.listener?.record(events);
  }

  pause(run: number, pause: Pause | null): void {
    if (run === this.run && this.isBusy) this.app.debugging.setPause(pause ?? undefined);
  }

  ask(run: number, approval: PendingApproval | null): void {
    if (run !== this.run || approval?.id === this.asking?.id) return;
    this.asking?.withdraw();
    this.asking =
      approval && this.isBusy
        ? {
            id: approval.id,
            withdraw: this.listener?.ask(approval) ?? askForApproval(this.app, approval, () => this.stop()),
          }
        : undefined;
  }

  finish(run: number, { code, signal: cause, stopped }: Exit): void {
    if (run !== this.run) return;
    const { diagram, uncalled } = this;
    // A workflow of an assembly that is kept in another file is run from that file.
    const workflows = uncalled?.workflows.filter((id) => diagram?.store.shapes.has(id)) ?? [];
    const missed = diagram && uncalled && workflows.length > 0 && code === 0 && !stopped;
    if (missed) this.missed.value = { ...uncalled, workflows, diagram, wasIdle: !uncalled.hasMain && !this.hasPrinted };
    else if (this.debug?.missed) this.missed.value = { ...this.debug.missed, wasIdle: false };
    if (stopped) this.end("idle", "Stopped");
    else if (this.missed.value?.wasIdle) this.end("idle", "No workflow ran: nothing calls one");
    else
      this.end(code === 0 ? "succeeded" : "failed", code === null ? `Ended by ${cause}` : `Exited with status ${code}`);
  }

  private release(how: string): void {
    this.listener?.ended(how);
    this.listener = undefined;
  }

  private end(phase: RunStatus["phase"], text: string): void {
    this.terminal.end(text);
    this.status.value = { phase, text };
    this.ask(this.run, null);
    this.release(text);
    this.app.debugging.setPause(undefined);
    this.app.dock.uncover("properties", "debug");
  }
}
