// Finds and ends the processes that another has started.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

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

export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has gone already.
  }
}

/** Some processes, and all that descend from them. Not for Windows. */
export function treeOf(roots: Iterable<number>): Set<number> {
  const [tree, all] = [new Set(roots), listProcesses()];
  for (const member of tree) for (const [child = member, parent] of all) if (parent === member) tree.add(child);
  return tree;
}

/** Ends a running process and all that it started. */
export function killOnWindows(pid: number): void {
  try {
    // By its full path, or Windows would look in the working folder first.
    const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    execFileSync(taskkill, ["/pid", String(pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
  } catch {
    // It has gone already.
  }
}
