import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runtimeFolder } from "../../install-paths.ts";

export type RuntimeFile = "steps" | "trace" | "journal" | "packet-log" | "thrown" | "restate";

/** A function of the runtime that a module imports. */
export interface HelperImport {
  readonly file: RuntimeFile;
  readonly name: string;
  readonly local: string;
}

/** Beside the root's index. No name that is made from a label starts like it. */
export const RUNTIME_FOLDER = "_runtime";
/** The one function of the runtime that shapes can use. */
export const OBSERVE: HelperImport = { file: "trace", name: "observeWorkflows", local: "observeWorkflows" };

const texts = new Map<string, string>();

export function runtimeText(file: RuntimeFile | "workflow.d"): string {
  const text = texts.get(file) ?? readFileSync(join(runtimeFolder, `${file}.ts`), "utf8");
  texts.set(file, text);
  return text;
}
