import { spawn } from "node:child_process";
import { killOnWindows, signal, treeOf } from "../../runtime/processes.ts";

/** Ends what is left of the process group that a program led. */
export function killGroup(pid: number): void {
  if (process.platform !== "win32") signal(-pid, "SIGKILL");
}

/** Does what Ctrl+C does in a terminal. Windows has no such signal to send, so there it ends the program. */
export function interruptGroup(pid: number): void {
  if (process.platform === "win32") killTree(pid);
  else signal(-pid, "SIGINT");
}

/** Ends a running process and all that it started, even those that left its group. Synchronous, to work at exit. */
export function killTree(pid: number): void {
  if (process.platform === "win32") {
    killOnWindows(pid);
    return;
  }
  // Frozen first, so that it starts nothing new while the tree is being listed.
  signal(-pid, "SIGSTOP");
  for (const member of treeOf([pid])) signal(member, "SIGKILL");
  killGroup(pid);
}

/** Has a program's group ended if this process dies without warning. Returns the way to call that off. */
export function guardAgainstCrash(pid: number): () => void {
  if (process.platform === "win32") return () => undefined;
  // The pipe closes when this process dies, however it dies, and then `read` returns.
  const guard = spawn("/bin/sh", ["-c", 'read _; kill -s KILL -- "-$0"', String(pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  guard.on("error", () => undefined);
  return () => guard.kill("SIGKILL");
}
