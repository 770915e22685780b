import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine } from "../../../common/base/text.ts";
import type { Plan } from "../core/plan/types.ts";
import { error } from "../core/problems.ts";

export interface Libraries {
  /** DLLs that are copied beside the program, by file name. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** What the compiler is told: those files, and the names of libraries that come with Mono. */
  readonly references: readonly string[];
}

export const LIBRARY_FOLDER = "lib";
const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_. -]*$/u;

/** Whether a library or a namespace is part of .NET. */
export function comesWithMono(name: string): boolean {
  return /^(mscorlib|netstandard|System|Microsoft\.(CSharp|VisualBasic|Win32))(\.[\w.]*)?$/i.test(name);
}

export function missingLibrary(name: string): Diagnostic {
  return error("missing-dll", `The library "${oneLine(name)}" was not found.`, {
    help: comesWithMono(name)
      ? "It is part of .NET. On Debian or Ubuntu, `sudo apt install mono-devel` brings those that Mono has; a few, such as System.Speech, exist only on Windows."
      : "Put it beside the diagram, or correct its path in the diagram's `references`.",
  });
}

/** Reads the diagram's `references`. A bare name that is not a file beside the diagram is left for Mono to find. */
export async function readLibraries({ diagram, root }: Plan, diagnostics: Diagnostic[]): Promise<Libraries> {
  const files = new Map<string, Uint8Array>();
  const references: string[] = [];
  for (const listed of diagram.settings.references ?? []) {
    const path = resolve(root.folder, listed.replaceAll("\\", "/"));
    const bytes = PLAIN_NAME.test(basename(path)) ? await readFile(path).catch(() => undefined) : undefined;
    if (bytes) files.set(basename(path), bytes);
    if (bytes || PLAIN_NAME.test(listed)) references.push(bytes ? `${LIBRARY_FOLDER}/${basename(path)}` : listed);
    else diagnostics.push(missingLibrary(listed));
  }
  return { files, references };
}
