import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { slashed } from "../../platform/paths.ts";
import { SOURCE_FILE } from "../../workspace/file-patterns.ts";
import { listFiles } from "../../workspace/folder/entries.ts";

const NOT_FOR_STEPS = /\.(d|test|spec|config|min)\.[^.]+$|(^|\/)(\.[^/]+|dist|build|coverage|node_modules)\//;
/** A larger file was made by a tool. */
const MOST_BYTES = 500_000;
const MOST_FILES = 5000;
const FILES_AT_ONCE = 64;

export interface ProjectSource<Found> {
  /** Its path within the project. */
  readonly title: string;
  /** How a shape imports it. */
  readonly module: string;
  readonly found: readonly Found[];
}

/** Finds something in the text of each of a project's own source files, and reads a file again only if it has changed. */
export class ProjectSources<Found> {
  private readonly find: (code: string) => Found[];
  private readonly files = new Map<string, { changed: number; found: Found[] }>();

  constructor(find: (code: string) => Found[]) {
    this.find = find;
  }

  /** `folder` is the diagram's, and `project` holds it. */
  async read(folder: string, project: string): Promise<ProjectSource<Found>[]> {
    const names = (await listFiles(project)).filter((name) => SOURCE_FILE.test(name) && !NOT_FOR_STEPS.test(name));
    const sourceOf = async (title: string): Promise<ProjectSource<Found>> => {
      const path = join(project, title);
      const module = slashed(folder, path).replace(/^(?!\.\.\/)/, "./");
      return { title, module, found: await this.foundIn(path).catch(() => []) };
    };
    const sources: ProjectSource<Found>[] = [];
    for (let at = 0; at < Math.min(names.length, MOST_FILES); at += FILES_AT_ONCE)
      sources.push(...(await Promise.all(names.slice(at, at + FILES_AT_ONCE).map(sourceOf))));
    return sources;
  }

  private async foundIn(path: string): Promise<Found[]> {
    const file = await stat(path);
    const known = this.files.get(path);
    if (known?.changed === file.ctimeMs) return known.found;
    const found = file.isFile() && file.size <= MOST_BYTES ? this.find(await readFile(path, "utf8")) : [];
    this.files.set(path, { changed: file.ctimeMs, found });
    return found;
  }
}
