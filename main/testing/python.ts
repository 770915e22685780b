import { spawnSync } from "node:child_process";
import { findPython } from "../../runtime/python/find.ts";
import type { Shapes } from "./workbench.ts";

function canImport(name: string): boolean {
  try {
    return spawnSync(findPython([]).command, ["-c", `import ${name}`]).status === 0;
  } catch {
    return false;
  }
}

/** Under CI nothing is skipped, so that a missing Python fails. */
export const lacksPython = !process.env.CI && !canImport("json");

export function python(code: string, fields: object = {}): Shapes[string] {
  return { language: "python", code, ...fields };
}
