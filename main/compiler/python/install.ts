import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Shapewright's own copy of Pyright. */
export const pyrightFolder = dirname(createRequire(import.meta.url).resolve("pyright/package.json"));

let standard: ReadonlySet<string> | undefined;

export function isStandardModule(name: string): boolean {
  standard ??= new Set(
    readFileSync(join(pyrightFolder, "dist/typeshed-fallback/stdlib/VERSIONS"), "utf8").match(/^\w+(?=:)/gm),
  );
  return standard.has(name);
}
