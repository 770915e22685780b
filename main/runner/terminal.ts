import { spawn } from "node:child_process";
import type { Launch } from "../platform/launch.ts";
import { killTree } from "../platform/process-tree.ts";
import type { Report } from "../platform/watched-program.ts";
import { Channel } from "./channel.ts";
import { exitStatusOf } from "./exit-status.ts";

/** How long a program may take to end by itself after it is asked to. */
const GRACE_MS = 2000;

/** Runs a program on the caller's terminal, and gives its exit status as a shell would. With `stop`, the caller ends it and keeps its signals. */
export async function runInTerminal(
  launch: Launch,
  args: readonly string[],
  onReport?: (report: Report) => void,
  stop?: AbortSignal,
): Promise<number> {
  const channel = onReport && new Channel({ onReport });
  const child = spawn(launch.command, [...launch.args, ...args], {
    stdio: "inherit",
    cwd: launch.cwd,
    env: { ...process.env, ...launch.env, ...channel?.env },
  });
  const killAll = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) killTree(child.pid);
  };
  const passOn = (signal: NodeJS.Signals): void => {
    // A terminal has sent its Ctrl+C to the program already.
    if (signal === "SIGINT" && process.stdin.isTTY) return;
    // Windows has no signals to pass on, and would end the program alone, leaving what it started.
    if (process.platform === "win32") killAll();
    else child.kill(signal);
    setTimeout(killAll, GRACE_MS).unref();
  };
  if (stop) {
    stop.addEventListener("abort", killAll);
    process.on("exit", killAll);
    child.once("exit", () => process.off("exit", killAll));
  } else {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal).on(signal, passOn);
  }
  return exitStatusOf(child).finally(() => channel?.close());
}
