import { dirname, join, resolve } from "node:path";
import { packageOf } from "../../common/base/packages.ts";
import { isFile, realPath, slashed } from "../platform/paths.ts";
import { packageFolder } from "./packages/installed.ts";

/** The file that an assembly's `source` names from a folder: one that is there, or else `PACKAGE/FILE`. */
export function sourcePath(folder: string, source: string): string {
  const beside = resolve(folder, source);
  const name = isFile(beside) ? undefined : packageOf(source);
  const home = name && packageFolder(folder, name);
  return name && home ? join(realPath(home), source.slice(name.length)) : beside;
}

/** Whether a file that a diagram reaches is part of an installed package. */
export function isInPackage(path: string, diagramPath: string): boolean {
  return slashed(realPath(dirname(diagramPath)), path)
    .split("/")
    .includes("node_modules");
}
