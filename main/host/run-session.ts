import { dirname } from "node:path";
import type { HostApi, WindowEvents } from "../../common/protocol/api.ts";
import type { RunRequest } from "../../common/protocol/debug.ts";
import { restore } from "../../common/trace/restore.ts";
import { CodeMap } from "../runner/debugger/code-map.ts";
import type { Debugger } from "../runner/debugger/debugger.ts";
import { launchWorkflow } from "../runner/driver-launch.ts";
import { entryOf } from "../runner/node-launch.ts";
import { Program } from "../runner/program.ts";
import { watched } from "../runner/reports.ts";
import { DebugSession } from "./debug-session.ts";
import type { DocumentSession } from "./document-session.ts";

/** The one program that a window may have running. */
export class RunSession {
  private readonly window: WindowEvents;
  private program: Program | undefined;
  private debugging: DebugSession | undefined;
  private document: DocumentSession | undefined;
  /** Aborted by each start and stop, so that a build which has been overtaken starts nothing. */
  private turn = new AbortController();

  constructor(window: WindowEvents) {
    this.window = window;
  }

  async run(document: DocumentSession, { run, args, debug }: RunRequest): ReturnType<HostApi["run"]> {
    const stopped = this.stop();
    const { signal } = this.turn;
    this.document = document;
    const compiler = await document.compiler();
    const call = debug?.call;
    const variant = debug && { traced: true, withoutMain: call !== undefined, startAt: call?.startAt };
    // The diagram may be edited during the build, and the source maps name its shapes as they were.
    const { settings, shapes, connectors } = document.store;
    const built = { settings, shapes: new Map(shapes), connectors: new Map(connectors) };
    const { modules, workflows, diagnostics, generated } = await compiler.build(
      built,
      {
        signal,
        onProgress: (text) => this.window.output(run, [{ stream: "info", text: `${text}\n` }]),
      },
      variant,
    );
    const checked = { diagnostics, generated };
    await stopped;
    if (!modules || signal.aborted) return { ...checked, started: false };
    const staged = compiler.stage(modules);
    const workflow = workflows?.find(({ id }) => id === call?.workflow);
    if (call && !workflow) throw new Error("that workflow is no longer in the diagram.");
    const bare = call && workflow ? launchWorkflow(staged, workflow, restore(call.packet)) : staged;
    const launch = { ...bare, args: [...bare.args, ...args] };
    const session =
      debug &&
      new DebugSession(
        this.window,
        run,
        new CodeMap(built, modules.files, dirname(entryOf(staged))),
        debug.breakpoints,
      );
    this.debugging = session;
    this.program = new Program(
      session ? watched(launch, "debug") : launch,
      document.folder,
      (chunks) => this.window.output(run, chunks),
      session && ((report) => session.receive(report)),
    );
    void this.program.exited.then((exit) => {
      session?.flush();
      this.window.exited(run, exit);
    });
    return { ...checked, started: true };
  }

  /** With a document, only if it is the one that is running. */
  debuggerOf(document = this.document): Debugger | undefined {
    return document === this.document ? this.debugging?.debugger : undefined;
  }

  sendInput(text: string | null): void {
    this.program?.write(text);
  }

  /** With a document, it stops only that one's program. */
  async stop(only?: DocumentSession): Promise<void> {
    if (only && only !== this.document) return;
    this.turn.abort();
    this.turn = new AbortController();
    this.program?.stop();
    await this.program?.exited;
  }
}
