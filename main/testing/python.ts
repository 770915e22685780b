import { spawnSync } from "node:child_process";
import { findPython } from "../../runtime/python/find.ts";
import type { Shapes } from "./workbench.ts";

function findExecutable(): string | undefined {
  try {
    const { stdout } = spawnSync(findPython([]).command, ["-c", "import sys; print(sys.executable)"], {
      encoding: "utf8",
    });
    return stdout.trim() || undefined;
  } catch {
    return undefined;
  }
}

/** The program itself, which unlike a version manager's script needs no PATH. */
export const pythonExecutable = findExecutable();
/** Under CI nothing is skipped, so that a missing Python fails. */
export const lacksPython = !process.env.CI && !pythonExecutable;

export function python(code: string, fields: object = {}): Shapes[string] {
  return { language: "python", code, ...fields };
}
