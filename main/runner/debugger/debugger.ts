import type { Debugger as Protocol, Runtime } from "node:inspector";
import type { Breakpoint, Frame, Pause, Resumption } from "../../../common/protocol/debug.ts";
import type { Fields } from "../../../common/trace/snapshot.ts";
import type { DebugControl } from "../../platform/watched-program.ts";
import { CONTROL_KEY, STEP_SCRIPT } from "../../platform/watched-program.ts";
import type { CodeMap } from "./code-map.ts";
import { InspectorSocket } from "./inspector-socket.ts";

const CONTROL = `globalThis[Symbol.for(${JSON.stringify(CONTROL_KEY)})]`;
/** Shapewright's own code, which is never paused in. */
const SKIPPED_SCRIPTS = ["dist[\\\\/]main[\\\\/](preload\\.cjs|driver\\.mjs)$"];
const LOCAL_SCOPES = new Set(["local", "block", "catch", "closure"]);

export interface DebuggerEvents {
  /** `null` when the program goes on. */
  paused(pause: Pause | null): void;
  failed(message: string): void;
}

/** Breakpoints, stepping and variables for one program, in terms of shapes. */
export class Debugger {
  private readonly map: CodeMap;
  private readonly events: DebuggerEvents;
  private readonly scripts = new Map<string, string>();
  private socket: InspectorSocket | undefined;
  private breakpoints: readonly Breakpoint[];
  /** The inspector's id for each place that has a breakpoint. */
  private readonly placed = new Map<string, string>();
  private frames: readonly Protocol.CallFrame[] | undefined;
  /** How to go on from code that is not a shape's: into the step that is starting, or out to the caller. */
  private passing: "resume" | "stepInto" | "stepOut" = "resume";
  private queue: Promise<unknown> = Promise.resolve();

  constructor(map: CodeMap, breakpoints: readonly Breakpoint[], events: DebuggerEvents) {
    this.map = map;
    this.breakpoints = breakpoints;
    this.events = events;
  }

  attach(url: string): void {
    this.socket = new InspectorSocket(url, (method, params) => this.receive(method, params));
    this.inBackground(async () => {
      await this.call("NodeRuntime.notifyWhenWaitingForDisconnect", { enabled: true });
      await this.call("Debugger.enable");
      await this.call("Debugger.setBlackboxPatterns", { patterns: SKIPPED_SCRIPTS });
      await this.placeBreakpoints();
      await this.call("Runtime.runIfWaitingForDebugger");
    });
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = breakpoints;
    if (this.socket) this.inBackground(() => this.placeBreakpoints());
  }

  resume(how: Resumption): void {
    if (!this.frames) return;
    const isBeforeStep = this.urlOf(this.frames[0]) === STEP_SCRIPT;
    this.frames = undefined;
    this.events.paused(null);
    // Seen from before a step, stepping over it or out of it leads to the next one.
    const toNextStep = how === "nextStep" || (isBeforeStep && (how === "stepOver" || how === "stepOut"));
    const isStepping = !toNextStep && how !== "continue";
    this.passing = !isStepping ? "resume" : isBeforeStep ? "stepInto" : "stepOut";
    this.inBackground(async () => {
      await this.control("stopAtNextStep", toNextStep);
      await this.call(`Debugger.${isStepping ? how : "resume"}`);
    });
  }

  editPacket(json: string): Promise<void> {
    return this.inTurn(async () => {
      const { frames } = this;
      if (!frames) throw new Error("The program is not paused.");
      const refusal = await this.control("editPacket", json);
      if (refusal) throw new Error(refusal);
      await this.describe(frames);
    });
  }

  private receive(method: string, params: unknown): void {
    if (method === "NodeRuntime.waitingForDisconnect") this.socket?.close();
    if (method === "Debugger.scriptParsed") {
      const { scriptId, url } = params as Protocol.ScriptParsedEventDataType;
      if (url === STEP_SCRIPT || this.map.isBuilt(url)) this.scripts.set(scriptId, url);
    }
    if (method === "Debugger.paused")
      this.inBackground(() => this.arrive((params as Protocol.PausedEventDataType).callFrames));
  }

  /** Passes through generated code and out of packages, until it is in a shape or before a step. */
  private async arrive(frames: readonly Protocol.CallFrame[]): Promise<void> {
    const [top] = frames;
    // The second line of that script is only the way out of it.
    const isBeforeStep = this.urlOf(top) === STEP_SCRIPT && top?.location.lineNumber === 0;
    if (isBeforeStep || (top && this.frameOf(top))) return this.describe(frames);
    if (this.passing === "resume") return this.call("Debugger.resume");
    // On the way through a workflow's own code, its next step is the next place worth a stop.
    const isGenerated = this.urlOf(top) !== undefined;
    if (isGenerated) await this.control("stopAtNextStep", true);
    await this.call(`Debugger.${isGenerated ? this.passing : "stepOut"}`);
  }

  private async describe(frames: readonly Protocol.CallFrame[]): Promise<void> {
    const [top] = frames;
    const own = top && this.frameOf(top);
    const step = await this.control("where");
    const variables = own ? await this.variablesOf(top) : {};
    const stack = frames.flatMap((frame) => this.frameOf(frame) ?? []);
    this.frames = frames;
    this.events.paused({
      shape: own?.shape ?? step?.shape ?? "",
      line: own?.line,
      stack,
      variables,
      packet: step?.packet,
    });
  }

  private urlOf(frame: Protocol.CallFrame | undefined): string | undefined {
    return frame && this.scripts.get(frame.location.scriptId);
  }

  private frameOf(frame: Protocol.CallFrame): Frame | undefined {
    const found = this.map.lineAt({ ...frame.location, url: this.urlOf(frame) ?? "" });
    return found && { ...found, name: frame.functionName };
  }

  private async variablesOf({ scopeChain }: Protocol.CallFrame): Promise<Fields> {
    const scopes = scopeChain
      .filter(({ type }) => LOCAL_SCOPES.has(type))
      .map(({ object }) => ({ objectId: object.objectId }));
    if (scopes.length === 0) return {};
    const { result } = await this.call<Runtime.CallFunctionOnReturnType>("Runtime.callFunctionOn", {
      ...scopes[0],
      functionDeclaration: `(...scopes) => ${CONTROL}.variables(scopes)`,
      arguments: scopes,
      returnByValue: true,
    });
    return result.value ?? {};
  }

  private async placeBreakpoints(): Promise<void> {
    const { breakpoints } = this;
    await this.control(
      "stopAt",
      breakpoints.flatMap(({ shape, line }) => (line === undefined ? shape : [])),
    );
    const places = breakpoints.flatMap(
      ({ shape, line }) => (line !== undefined && this.map.placeOf(shape, line)) || [],
    );
    // Two lines can lead to one place, which the inspector would refuse.
    const wanted = new Map(places.map((place) => [JSON.stringify(place), place]));
    // The program may be running, so a breakpoint that stays is never lifted, even for a moment.
    for (const [key, place] of wanted) {
      if (this.placed.has(key)) continue;
      const set = await this.call<Protocol.SetBreakpointByUrlReturnType>("Debugger.setBreakpointByUrl", place);
      this.placed.set(key, set.breakpointId);
    }
    for (const [key, breakpointId] of this.placed) {
      if (wanted.has(key)) continue;
      this.placed.delete(key);
      await this.call("Debugger.removeBreakpoint", { breakpointId });
    }
  }

  private async control<Name extends keyof DebugControl>(
    name: Name,
    ...args: Parameters<DebugControl[Name]>
  ): Promise<ReturnType<DebugControl[Name]>> {
    const expression = `${CONTROL}.${name}(...${JSON.stringify(args)})`;
    const { result } = await this.call<Runtime.EvaluateReturnType>("Runtime.evaluate", {
      expression,
      returnByValue: true,
    });
    return result.value;
  }

  private call<Result>(method: string, params?: object): Promise<Result> {
    return this.socket?.call(method, params) ?? Promise.reject(new Error("The program has not started."));
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private inBackground(work: () => Promise<void>): void {
    this.inTurn(work).catch((error: Error) => this.socket?.isOpen && this.events.failed(error.message));
  }
}
