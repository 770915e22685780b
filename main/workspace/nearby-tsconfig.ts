import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { isFile, slashed } from "../platform/paths.ts";

/**
 * The nearest tsconfig.json in or above a folder, as a diagram there would name it. The search ends at the
 * repository's root, and does not climb into the home folder, where one would be a stray.
 */
export function nearbyTsconfig(folder: string): string | undefined {
  const start = resolve(folder);
  for (let here = start; ; here = dirname(here)) {
    const path = join(here, "tsconfig.json");
    if (isFile(path)) return slashed(start, path);
    if (existsSync(join(here, ".git")) || [here, homedir()].includes(dirname(here))) return undefined;
  }
}
