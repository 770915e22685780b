import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type LibraryFacts, readLibraryFacts } from "../../compiler/csharp/metadata.ts";
import { isFile, isFolder } from "../../platform/paths.ts";

export interface Library extends LibraryFacts {
  readonly path: string;
}

const LIBRARY_FOLDER = /^(libs?|libraries|bin|packages|dependencies|references)$/i;
const MOST_LEVELS = 3;
const MOST_FOLDERS = 500;
const LARGEST = 64 * 1024 * 1024;

function pathsIn(folder: string, wanted: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => wanted.test(name))
      .sort()
      .map((name) => join(folder, name));
  } catch {
    // A folder that cannot be read has nothing to offer.
    return [];
  }
}

/** A folder and those above it, as far as they can belong to one project. */
function lineOf(folder: string): string[] {
  const shared = [homedir(), tmpdir()].map((path) => resolve(path));
  const line = [folder];
  for (let at = folder; line.length <= MOST_LEVELS && !shared.includes(at) && !existsSync(join(at, ".git")); ) {
    at = dirname(at);
    if (shared.includes(at) || dirname(at) === at) break;
    line.push(at);
  }
  return line;
}

/** Those named for libraries come before `bin`, which may hold old builds of the very program. */
function libraryFoldersIn(folder: string): string[] {
  const isBuilt = (path: string): number => Number(/bin$/i.test(path));
  const tops = pathsIn(folder, LIBRARY_FOLDER)
    .filter(isFolder)
    .sort((a, b) => isBuilt(a) - isBuilt(b));
  return tops.flatMap((top) => {
    const found = [top];
    for (const each of found) if (found.length < MOST_FOLDERS) found.push(...pathsIn(each, /^[^.]/).filter(isFolder));
    return found;
  });
}

function read(path: string): Library[] {
  try {
    const facts = isFile(path) && statSync(path).size <= LARGEST && readLibraryFacts(readFileSync(path));
    return facts ? [{ ...facts, path }] : [];
  } catch {
    return [];
  }
}

/** The .NET libraries in a folder, and in the library folders within and above it; the nearest first. */
export function librariesNear(folder: string): Library[] {
  const start = resolve(folder);
  return [start, ...lineOf(start).flatMap(libraryFoldersIn)].flatMap((each) => pathsIn(each, /\.dll$/i)).flatMap(read);
}
