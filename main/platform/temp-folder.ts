import { mkdirSync, mkdtempSync, readdirSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isAlive } from "./is-alive.ts";
import { removeFile, removeTree } from "./remove.ts";
import type { OutputFiles } from "./write-folder.ts";

const live = new Set<string>();
process.once("exit", () => {
  for (const path of live) tryRemoving(path);
});

function tryRemoving(path: string): void {
  try {
    removeTree(path);
  } catch {
    // Another user's, or on Windows still in use by a process that is ending. A later sweep tries again.
  }
}

/** A private folder that is removed on request, or else when the process exits, unless it is to be kept. */
export function createTempFolder(keep = false, parent = tmpdir()): string {
  // Only the native form spells out Windows' short names, such as RUNNER~1, as the compilers do.
  const path = realpathSync.native(
    mkdtempSync(join(parent, keep ? "shapewright-kept-" : `shapewright-${process.pid}-`)),
  );
  if (!keep) live.add(path);
  return path;
}

export function removeTempFolder(path: string): void {
  if (live.delete(path)) tryRemoving(path);
}

/** Removes the folders of Shapewright processes that were killed. */
export function sweepTempFolders(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = /^shapewright-(\d+)-\w{6}$/.exec(name)?.[1];
    if (pid && !isAlive(Number(pid))) tryRemoving(join(tmpdir(), name));
  }
}

export interface FolderChanges {
  readonly created: string[];
  readonly changed: string[];
  readonly deleted: string[];
}

/** Keeps a folder equal to a set of files, touching only those that differ from the last set. */
export class SyncedFolder {
  readonly path: string;
  private readonly written = new Map<string, string | Uint8Array>();

  constructor(path: string) {
    this.path = path;
  }

  /** Removes a folder within it, with whatever else has been put there. */
  clear(folder: string): void {
    removeTree(join(this.path, folder));
    for (const name of this.written.keys()) if (name.startsWith(`${folder}/`)) this.written.delete(name);
  }

  sync(files: OutputFiles): FolderChanges {
    const changes: FolderChanges = { created: [], changed: [], deleted: [] };
    for (const name of this.written.keys()) {
      if (files.has(name)) continue;
      removeFile(join(this.path, name));
      this.written.delete(name);
      changes.deleted.push(join(this.path, name));
    }
    const folders = new Set<string>();
    for (const [name, content] of files) {
      if (this.written.get(name) === content) continue;
      const path = join(this.path, name);
      if (!folders.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      folders.add(dirname(path));
      writeFileSync(path, content);
      changes[this.written.has(name) ? "changed" : "created"].push(path);
      this.written.set(name, content);
    }
    return changes;
  }
}
