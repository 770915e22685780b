import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isPackageName } from "../../../common/base/packages.ts";

export function readOptional(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

export function readJson<Content>(path: string): Partial<Content> {
  try {
    return JSON.parse(readFileSync(path, "utf8").trim()) ?? {};
  } catch {
    return {};
  }
}

/** Each copy of a package that Node would consider from a folder, the nearest first. */
function* copiesOf(start: string, name: string): Generator<string, undefined> {
  if (!isPackageName(name)) return;
  for (let folder = start, below = ""; folder !== below; below = folder, folder = dirname(folder)) {
    const path = join(folder, "node_modules", name);
    if (existsSync(join(path, "package.json"))) yield path;
  }
}

/** A private package of a workspace need not have a version. */
export function versionAt(packageFolder: string): string {
  return readJson<{ version: string }>(join(packageFolder, "package.json")).version ?? "0.0.0";
}

/** The version of a package that code in a folder gets, looking where Node would. */
export function installedVersion(start: string, name: string): string | undefined {
  const path = packageFolder(start, name);
  return path && versionAt(path);
}

/** The folder in which npm installs a diagram's packages. */
export function storeFolderOf(diagramPath: string): string {
  return join(dirname(diagramPath), "node_modules", ".shapewright", basename(diagramPath));
}

/** The file name of the diagram whose install a link leads into, if it is such a link. */
export function linkOwner(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
  return /.*node_modules[\\/]\.shapewright[\\/]([^\\/]+)/.exec(readlinkSync(path))?.[1];
}

/** Where the project's own package manager has put a package. What was installed for a diagram does not count. */
export function projectCopyOf(start: string, name: string): string | undefined {
  return [...copiesOf(start, name)].find((path) => linkOwner(path) === undefined);
}

export function hasTypes(packageFolder: string): boolean {
  return readdirSync(packageFolder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && hasTypes(join(packageFolder, entry.name))
      : /\.[cm]?ts$/.test(entry.name),
  );
}

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@/, "").replace("/", "__")}`;
}

/** The folder of the package that code in a folder gets. */
export function packageFolder(start: string, name: string): string | undefined {
  return copiesOf(start, name).next().value;
}
