import { statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The way from a folder to a path, with forward slashes. */
export function slashed(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}
