import { cpSync, lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { isFolder, isInPackages, mirrorOf } from "../../platform/paths.ts";
import { removeFile } from "../../platform/remove.ts";
import { SyncedFolder } from "../../platform/temp-folder.ts";
import type { Modules } from "../core/toolchain.ts";
import { IMPORTS_FOLDER } from "../typescript/bundle/loader/settings.ts";

function link(source: string, path: string): void {
  const isPackages = isFolder(source) && isInPackages(source) && path.endsWith("node_modules");
  mkdirSync(isFolder(source) && !isPackages ? path : dirname(path), { recursive: true });
  try {
    if (isPackages || !isFolder(source)) symlinkSync(source, path, isPackages ? "junction" : "file");
  } catch (error) {
    // Windows lets only some users link a file.
    if (isPackages) throw error;
    cpSync(source, path, { dereference: true });
  }
}

/**
 * Where a build is run from. It lies in a tree that repeats the diagram's path, so that links to the `node_modules`
 * above the diagram can lie above it too.
 */
export class Stage {
  readonly path: string;
  private readonly files: SyncedFolder;
  private links: string[] = [];

  constructor(root: string, diagramFolder: string) {
    this.path = join(root, mirrorOf(diagramFolder));
    this.files = new SyncedFolder(this.path);
  }

  show({ files, carried = new Map<string, string>() }: Pick<Modules, "files" | "carried">): void {
    for (const path of this.links.splice(0)) removeFile(path);
    // The last run may have compiled files into it that have changed since.
    this.files.clear(IMPORTS_FOLDER);
    this.files.sync(files);
    // The deepest go first, and none takes a place that is in use, so nothing is ever written through a link.
    const depth = (name: string): number => posix.join(this.path, name).split(/[\\/]/).length;
    for (const [name, source] of [...carried].sort(([a], [b]) => depth(b) - depth(a))) {
      const path = join(this.path, name);
      if (!isFree(path)) continue;
      link(source, path);
      if (!lstatSync(path).isDirectory()) this.links.push(path);
    }
  }
}

function isFree(path: string): boolean {
  try {
    return !lstatSync(path, { throwIfNoEntry: false });
  } catch {
    // A file shape has the name of a folder on the way.
    return false;
  }
}
