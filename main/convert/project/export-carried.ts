import { dirname, join, posix, resolve } from "node:path";
import { parseSync } from "oxc-parser";
import { specifiersIn } from "../../compiler/typescript/syntax/tree.ts";
import { isFile, isWithin, slashed } from "../../platform/paths.ts";
import { readBytes } from "../../workspace/diagram-file.ts";
import { CARRIED_FOLDER } from "./export-layout.ts";
import { importedPackage, resolveFile } from "./resolve.ts";

/** A specifier, and the folder against which it resolves. */
export interface Request {
  readonly specifier: string;
  readonly folder: string;
}

export interface Carried {
  /** By path in the project. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Each imported package, with a folder from which it is imported. */
  readonly packages: ReadonlyMap<string, string>;
  /** What a request becomes in the project's file `from`, if it names a carried file. */
  redirect(request: Request, from: string): string | undefined;
}

/** The files that shapes import, and those that they import in turn. They keep their places relative to each other. */
export async function carryImports(requests: readonly Request[], diagramFolder: string): Promise<Carried> {
  const contents = new Map<string, Uint8Array>();
  const packages = new Map<string, string>();
  const pending = [...requests];
  for (const { specifier, folder } of pending) {
    const name = importedPackage(specifier);
    if (name) packages.set(name, folder);
    const path = resolveFile(folder, specifier);
    if (!path || contents.has(path)) continue;
    const bytes = await readBytes(path);
    contents.set(path, bytes);
    if (!/\.[cm]?[jt]sx?$/.test(path)) continue;
    const declarations = path.replace(/\.([cm]?)js$/, ".d.$1ts");
    if (isFile(declarations)) pending.push({ specifier: declarations, folder });
    for (const { value } of specifiersIn(parseSync(path, bytes.toString()).program))
      pending.push({ specifier: value, folder: dirname(path) });
  }
  let base = diagramFolder;
  for (const path of contents.keys()) while (!isWithin(base, path) && dirname(base) !== base) base = dirname(base);
  const placeOf = (path: string): string => slashed(base, join(base, CARRIED_FOLDER, slashed(base, path)));
  return {
    files: new Map([...contents].map(([path, bytes]) => [placeOf(path), bytes])),
    packages,
    redirect: ({ specifier, folder }, from) =>
      resolveFile(folder, specifier) && posix.relative(posix.dirname(from), placeOf(resolve(folder, specifier))),
  };
}
