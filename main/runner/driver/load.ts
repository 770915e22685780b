import { pathToFileURL } from "node:url";
import { takeSnapshot } from "../../../common/trace/snapshot.ts";
import type { WorkflowPlace } from "./request.ts";

export interface LoadedWorkflow {
  Execute(packet: unknown, options?: { signal?: AbortSignal }): unknown;
}

/** Evaluates the program's shapes, as a run would, and then gives one of its workflows. */
export async function loadWorkflow({ entry, module, name }: WorkflowPlace): Promise<LoadedWorkflow> {
  await import(pathToFileURL(entry).href);
  return (await import(pathToFileURL(module).href))[name];
}

/** What `JSON.stringify` would refuse or empty is written as a trace writes it, and the rest stays plain and whole. */
export function packetAsJson(packet: unknown): string {
  const above: unknown[] = [];
  function keep(this: unknown, _key: string, value: unknown): unknown {
    while (above.length > 0 && above.at(-1) !== this) above.pop();
    const isSpecial = typeof value === "bigint" || value instanceof Map || value instanceof Set;
    const kept = isSpecial ? takeSnapshot(value, Infinity) : value;
    if (typeof kept !== "object" || kept === null) return kept;
    const written = above.includes(kept) ? { $type: "circular" } : kept;
    above.push(written);
    return written;
  }
  try {
    return JSON.stringify(packet, keep) ?? "null";
  } catch {
    return JSON.stringify(takeSnapshot(packet, Infinity));
  }
}
