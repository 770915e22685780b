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

/** What `JSON.stringify` would refuse or empty is written as a trace writes it. */
export function packetAsJson(packet: unknown): string {
  const keep = (_key: string, value: unknown): unknown =>
    typeof value === "bigint" || value instanceof Map || value instanceof Set ? takeSnapshot(value, Infinity) : value;
  try {
    return JSON.stringify(packet, keep) ?? "null";
  } catch {
    return JSON.stringify(takeSnapshot(packet));
  }
}
