import { pathToFileURL } from "node:url";
import type { ServedWorkflow } from "../../../runtime/service/types.ts";
import type { WorkflowPlace } from "./request.ts";

/** Evaluates the program's shapes, as a run would, and then gives one of its workflows. */
export async function loadWorkflow({ entry, module, name }: WorkflowPlace): Promise<ServedWorkflow["code"]> {
  await import(pathToFileURL(entry).href);
  return (await import(pathToFileURL(module).href))[name];
}
