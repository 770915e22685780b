import type { HostApi, WindowEvents } from "../../common/protocol/api.ts";
import { Program } from "../runner/program.ts";
import type { DocumentSession } from "./document-session.ts";

type RunOptions = Parameters<HostApi["run"]>[1];

/** The one program that a window may have running. */
export class RunSession {
  private readonly window: WindowEvents;
  private program: Program | undefined;
  private document: DocumentSession | undefined;
  /** Aborted by each start and stop, so that a build which has been overtaken starts nothing. */
  private turn = new AbortController();

  constructor(window: WindowEvents) {
    this.window = window;
  }

  async run(document: DocumentSession, { run, args }: RunOptions): ReturnType<HostApi["run"]> {
    const stopped = this.stop();
    const { signal } = this.turn;
    this.document = document;
    const compiler = await document.compiler();
    const { modules, ...checked } = await compiler.build(document.store, {
      signal,
      onProgress: (text) => this.window.output(run, [{ stream: "info", text: `${text}\n` }]),
    });
    await stopped;
    if (!modules || signal.aborted) return { ...checked, started: false };
    const launch = compiler.stage(modules);
    this.program = new Program({ ...launch, args: [...launch.args, ...args] }, document.folder, (chunks) =>
      this.window.output(run, chunks),
    );
    void this.program.exited.then((exit) => this.window.exited(run, exit));
    return { ...checked, started: true };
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
