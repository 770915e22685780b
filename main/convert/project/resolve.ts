import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import * as z from "zod";
import { packageOf } from "../../../common/base/packages.ts";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import { isFile, slashed } from "../../platform/paths.ts";

const ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".d.ts", ".json"];
const ranges = z.record(z.string(), z.string()).optional();
const manifest = z.object({ dependencies: ranges, devDependencies: ranges, peerDependencies: ranges });

export function isPath(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
}

export function relativeSpecifier(folder: string, path: string): string {
  const way = slashed(folder, path);
  return way.startsWith("../") || isAbsolute(way) ? way : `./${way}`;
}

/** The file that a path in an import means, as TypeScript finds it. */
export function resolveFile(folder: string, specifier: string): string | undefined {
  if (!isPath(specifier)) return undefined;
  const path = resolve(folder, specifier);
  return [
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    path,
    path.replace(/\.([cm]?)js$/, ".d.$1ts"),
    ...ENDINGS.map((ending) => path + ending),
    ...ENDINGS.map((ending) => join(path, `index${ending}`)),
  ].find(isFile);
}

/** The npm package that a specifier names, if it names one. */
export function importedPackage(specifier: string): string | undefined {
  return isBuiltin(specifier) ? undefined : packageOf(specifier);
}

/** A `file:` range is relative to the folder that declares it. */
export function anchorRange(range: string, folder: string): string {
  return range.startsWith("file:") ? `file:${resolve(folder, range.slice("file:".length))}` : range;
}

function rangesIn(path: string): Map<string, string> {
  try {
    const read = manifest.parse(JSON.parse(readFileSync(path, "utf8").trim()));
    return new Map(Object.entries({ ...read.peerDependencies, ...read.devDependencies, ...read.dependencies }));
  } catch (cause) {
    const why = cause instanceof z.ZodError ? "its dependencies are not names with versions" : describeFileError(cause);
    throw new FileError(`Cannot read ${path}: ${why}.`);
  }
}

/** A package and its `@types`, with their ranges, from the nearest package.json that lists either. */
export function declaredRanges(name: string, start: string): [string, string][] {
  const names = [name, `@types/${name.replace("@", "").replace("/", "__")}`];
  for (let folder = start, below = ""; folder !== below; below = folder, folder = dirname(folder)) {
    const path = join(folder, "package.json");
    const found = isFile(path) ? [...rangesIn(path)].filter(([listed]) => names.includes(listed)) : [];
    if (found.length > 0) return found.map(([listed, range]) => [listed, anchorRange(range, folder)]);
  }
  return [];
}
