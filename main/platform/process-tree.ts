import { execFileSync, spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy, reachable } from "../../common/base/graph.ts";

/** Every process, as [pid, parent's pid]. */
function listProcesses(): number[][] {
  if (process.platform !== "linux") {
    const table = execFileSync("/bin/ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
    return table
      .trim()
      .split("\n")
      .map((row) => row.trim().split(/\s+/).map(Number));
  }
  return readdirSync("/proc").flatMap((name) => {
    try {
      const stat = /^\d+$/.test(name) ? readFileSync(`/proc/${name}/stat`, "utf8") : undefined;
      return stat ? [[Number(name), Number(stat.slice(stat.lastIndexOf(")") + 2).split(" ")[1])]] : [];
    } catch {
      return [];
    }
  });
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has gone already.
  }
}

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
    try {
      // By its full path, or Windows would look in the working folder first.
      const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
      execFileSync(taskkill, ["/pid", String(pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
    } catch {
      // It has gone already.
    }
    return;
  }
  // Frozen first, so that it starts nothing new while the tree is being listed.
  signal(-pid, "SIGSTOP");
  const children = groupBy(listProcesses(), ([, parent]) => parent);
  const tree = reachable([pid], (parent) => children.get(parent)?.map(([child = pid]) => child) ?? []);
  for (const member of tree) signal(member, "SIGKILL");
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
