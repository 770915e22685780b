import { constants, copyFileSync, existsSync, lstatSync, mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import { isFolder, isWithin, realPath } from "../../platform/paths.ts";
import { removeFile, removeTree } from "../../platform/remove.ts";
import { writeFolder } from "../../platform/write-folder.ts";
import type { Modules } from "../core/toolchain.ts";
import { AMBIENT_FILE, TYPES_FOLDER } from "../typescript/bundle/declarations.ts";
import { IMPORTS_FOLDER, SETTINGS_FILE } from "../typescript/bundle/loader/settings.ts";

/** Says that a build wrote the `node_modules` that holds it, so that the next may replace it. */
const MARK = "node_modules/.written-by-shapewright";

function holdsOwnPackages(out: string): boolean {
  return existsSync(join(out, MARK)) && !lstatSync(join(out, "node_modules")).isSymbolicLink();
}

export function holdsForeignPackages(out: string): boolean {
  return existsSync(join(out, "node_modules")) && !holdsOwnPackages(out);
}

function removeEarlierBuild(out: string): void {
  if (holdsOwnPackages(out)) {
    removeTree(join(out, "node_modules"));
    removeTree(join(out, IMPORTS_FOLDER, "packages"));
  }
  if (existsSync(join(out, TYPES_FOLDER, AMBIENT_FILE))) removeTree(join(out, TYPES_FOLDER));
  // A computed import would still find the compiled form of a file that has been deleted.
  if (existsSync(join(out, IMPORTS_FOLDER, SETTINGS_FILE))) removeTree(join(out, IMPORTS_FOLDER, "sources"));
}

function copy(source: string, path: string): void {
  try {
    mkdirSync(isFolder(source) ? path : dirname(path), { recursive: true });
    if (isFolder(source) || (existsSync(path) && realPath(path) === realPath(source))) return;
    removeFile(path);
    copyFileSync(source, path, constants.COPYFILE_FICLONE);
  } catch (error) {
    throw new FileError(`Cannot copy ${source} to ${path}: ${describeFileError(error)}.`);
  }
}

/** Writes a build with all that it takes along, and leaves whatever else the folder holds. */
export async function writeBuild(
  out: string,
  { files, carried = new Map<string, string>(), entry }: Modules,
): Promise<void> {
  const home = realPath(resolve(out));
  // A folder that is taken along may hold the last build, which would then nest deeper each time.
  const holdsItself = [...carried.values()].some(
    (source) => source.endsWith(entry) && realPath(source) === join(home, entry),
  );
  const wanted = [...carried].filter(
    ([name, source]) => !files.has(name) && !(holdsItself && isWithin(home, realPath(source))),
  );
  const hasPackages = wanted.some(([name]) => name.startsWith("node_modules/"));
  removeEarlierBuild(out);
  await writeFolder(out, hasPackages ? new Map([[MARK, ""], ...files]) : files);
  for (const [name, source] of wanted) copy(source, join(out, name));
}
