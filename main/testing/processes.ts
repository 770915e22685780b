import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { installRoot } from "../platform/install-paths.ts";
import { isAlive } from "../platform/is-alive.ts";

export const CLI = join(installRoot, "dist", "main", "cli.js");
/** For `vi.waitFor` and `expect.poll`: long enough for a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 20 };

export interface Finished {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Started {
  readonly child: ChildProcess;
  readonly finished: Promise<Finished>;
  /** Waits until standard output matches, and gives the match. */
  printed(pattern: RegExp): Promise<string>;
}

/** Starts Node, or else `command`, and ends it with the test. `env` adds to this process's environment. */
export function startNode(
  args: readonly string[],
  { command = process.execPath, ...options }: Pick<SpawnOptions, "cwd" | "env"> & { command?: string } = {},
): Started {
  const env = { ...process.env, FORCE_COLOR: undefined, ...options.env };
  const child = spawn(command, args, { ...options, env });
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  const finished = new Promise<Finished>((resolve) =>
    child.on("close", (status) => resolve({ status, stdout, stderr })),
  );
  onTestFinished(async () => {
    child.kill();
    await finished;
  });
  const printed = (pattern: RegExp): Promise<string> =>
    vi.waitFor(() => {
      const match = pattern.exec(stdout);
      if (!match) throw new Error(`Never printed ${pattern}:\n${stdout}${stderr}`);
      return match[0];
    }, PATIENTLY);
  return { child, finished, printed };
}

export function cli(args: readonly string[], options?: Parameters<typeof startNode>[1]): Promise<Finished> {
  return startNode([CLI, ...args], options).finished;
}

/** An orphan that has died stays listed until it is reaped, which a container may never do. */
export function isRunning(pid: number): boolean {
  if (process.platform !== "linux") return isAlive(pid);
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
