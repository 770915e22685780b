import { spawn } from "node:child_process";
import { killTree } from "../../platform/process-tree.ts";
import type { Child, ChildRequest } from "./child.ts";

/** How long output may still arrive after the exit, when a process that escaped holds the pipes open. */
const DRAIN_MS = 500;

export function startOnPipes({ command, args, cwd, env, onOutput, onExit }: ChildRequest): Child {
  const child = spawn(command, args, { cwd, env, detached: process.platform !== "win32", windowsHide: true });
  let hasExited = false;
  const setPaused = (isPaused: boolean): void => {
    for (const stream of [child.stdout, child.stderr]) {
      if (isPaused && !hasExited) stream.pause();
      else stream.resume();
    }
  };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream].setEncoding("utf8").on("data", (text: string) => onOutput({ stream, text }));
  child.stdin.on("error", () => undefined);
  child.on("error", ({ message }) => onOutput({ stream: "stderr", text: `Could not start the program: ${message}\n` }));
  child.once("exit", () => {
    hasExited = true;
    setPaused(false);
    onExit();
    setTimeout(() => {
      for (const stream of child.stdio) stream?.destroy();
    }, DRAIN_MS).unref();
  });
  return {
    pid: child.pid,
    closed: new Promise((resolve) => child.once("close", (code, signal) => resolve({ code, signal }))),
    write: (text) => (text === null ? child.stdin.end() : child.stdin.write(text)),
    setPaused,
    kill: () => child.pid !== undefined && killTree(child.pid),
  };
}
