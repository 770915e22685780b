import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isFile, isFolder, realPath } from "./paths.ts";

/** What belongs to the folder's owner and not to a program that takes the folder along. */
export function isPrivateName(name: string): boolean {
  return name === ".git" || name === "node_modules" || /^\.env(\.(.*\.)?local)?$/.test(name);
}

/**
 * The files and empty folders at or below a path, each by its way from there, which is "" for the path itself.
 * Links are followed, but not in circles. `skips` is given each way, with forward slashes, and its last name.
 */
export function listTree(
  path: string,
  skips: (name: string, way: string) => boolean = isPrivateName,
): Map<string, string> {
  const found = new Map<string, string>();
  const visit = (folder: string, way: string, above: readonly string[]): void => {
    const real = realPath(folder);
    if (above.includes(real)) return;
    const entries = readdirSync(folder, { withFileTypes: true });
    if (entries.length === 0) found.set(way, folder);
    for (const entry of entries) {
      const [inner, innerWay] = [join(folder, entry.name), way ? `${way}/${entry.name}` : entry.name];
      if (skips(entry.name, innerWay)) continue;
      if (entry.isFile() || isFile(inner)) found.set(innerWay, inner);
      else if (isFolder(inner)) visit(inner, innerWay, [...above, real]);
    }
  };
  if (isFolder(path)) visit(path, "", []);
  else if (isFile(path)) found.set("", path);
  return found;
}
