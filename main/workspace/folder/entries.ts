import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import type { FolderEntry } from "../../../common/protocol/folder.ts";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import { isFolder } from "../../platform/paths.ts";
import { recordsOf, runGit } from "./run-git.ts";

const MOST_FILES = 100_000;
/** A folder that is no repository may be a whole disk. */
const LONGEST_WALK_MS = 10_000;
const NEVER_SHOWN = new Set([".git", ".DS_Store"]);
const byName = new Intl.Collator("en", { numeric: true }).compare;

/** What a folder holds, its folders first. Throws a `FileError`. */
export async function entriesOf(folder: string): Promise<FolderEntry[]> {
  const found = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new FileError(`Cannot list ${folder}: ${describeFileError(error)}.`);
  });
  return found
    .filter(({ name }) => !NEVER_SHOWN.has(name))
    .map((entry) => ({
      name: entry.name,
      isFolder: entry.isSymbolicLink() ? isFolder(join(folder, entry.name)) : entry.isDirectory(),
    }))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName(a.name, b.name));
}

async function knownToGit(root: string): Promise<string[]> {
  const [all, deleted] = await Promise.all([
    runGit(root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--exclude=node_modules"]),
    runGit(root, ["ls-files", "-z", "--deleted"]),
  ]);
  const gone = new Set(recordsOf(deleted.output));
  return [...new Set(recordsOf(all.output))].filter((path) => !gone.has(path) && !path.endsWith("/"));
}

function walk(root: string): Promise<string[]> {
  return glob("**", {
    cwd: root,
    dot: true,
    followSymbolicLinks: false,
    ignore: ["**/node_modules", "**/.git"],
    signal: AbortSignal.timeout(LONGEST_WALK_MS),
  });
}

/** A project's own files, relative to it, with forward slashes. */
export async function listFiles(root: string): Promise<string[]> {
  const known = await knownToGit(root);
  return (known.length > 0 ? known : await walk(root)).slice(0, MOST_FILES).sort();
}
