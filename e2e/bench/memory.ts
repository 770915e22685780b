import { readdirSync, readFileSync } from "node:fs";

/** The resident memory of a process and all that it has started, in MiB. It reads /proc, so it needs Linux. */
export function treeMemory(pid: number): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + treeMemory(Number(child)), own);
  } catch {
    // It ended while it was being read.
    return 0;
  }
}
