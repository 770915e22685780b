import { basename } from "node:path";
import type { HostApi, WindowEvents } from "../../common/protocol/api.ts";
import type { Launch } from "../platform/launch.ts";
import { Program } from "../runner/program.ts";

type ShellEvents = Pick<WindowEvents, "shellOutput" | "shellExited">;

function userShell(): Launch {
  const { SHELL, ComSpec } = process.env;
  if (process.platform === "win32") return { command: ComSpec || "cmd.exe", args: [] };
  // On macOS every terminal starts a login shell, and profiles count on that.
  return { command: SHELL || "/bin/sh", args: process.platform === "darwin" ? ["-l", "-i"] : ["-i"] };
}

/** The one shell that a window may have. */
export class ShellSession {
  private readonly window: () => ShellEvents;
  private program: Program | undefined;

  constructor(window: () => ShellEvents) {
    this.window = window;
  }

  async stop(): Promise<void> {
    this.program?.stop();
    await this.program?.exited;
  }

  calls(): Pick<HostApi, "startShell" | "sendToShell" | "resizeShell" | "stopShell"> {
    return {
      startShell: async (folder, terminal) => {
        await this.stop();
        const launch = userShell();
        const program = new Program(launch, folder, (chunks) => this.window().shellOutput(chunks), { terminal });
        this.program = program;
        void program.exited.then((exit) => this.window().shellExited(exit));
        return basename(launch.command);
      },
      sendToShell: (keys) => this.program?.write(keys),
      resizeShell: (size) => this.program?.resize(size),
      stopShell: () => this.stop(),
    };
  }
}
