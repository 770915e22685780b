import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Launch } from "../platform/launch.ts";
import { guardAgainstCrash, killGroup, killTree } from "../platform/process-tree.ts";
import { exitStatusOf } from "./exit-status.ts";

/** How long a service may take to end by itself once its grace is over. */
const LAST_MS = 5000;

/**
 * Runs a program that prints to the caller's terminal but cannot read it, until a signal comes, and gives its exit
 * status. It is told to stop by the closing of its IPC channel, which works on Windows too.
 */
export async function runAsService({ command, args, cwd, env }: Launch, graceMs: number): Promise<number> {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    detached: process.platform !== "win32",
  });
  await once(child, "spawn");
  const pid = Number(child.pid);
  const releaseGuard = guardAgainstCrash(pid);
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    if (child.connected) child.disconnect();
    else child.kill("SIGTERM");
    timer ??= setTimeout(() => killTree(pid), graceMs + LAST_MS).unref();
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal).on(signal, stop);
  const status = await exitStatusOf(child);
  clearTimeout(timer);
  killGroup(pid);
  releaseGuard();
  return timer ? 0 : status;
}
