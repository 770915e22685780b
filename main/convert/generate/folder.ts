import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as z from "zod";
import { listOf } from "../../../common/base/text.ts";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import { isFile, isWithin, realPlace, slashed } from "../../platform/paths.ts";
import { removeFile, removeTree } from "../../platform/remove.ts";
import { type OutputFiles, writeFolder } from "../../platform/write-folder.ts";
import { generatedHeader, isGenerated } from "../../workspace/generated-mark.ts";
import { readJson } from "../../workspace/packages/installed.ts";

/** Names the diagram, and lists the files that were written from it. */
const RECORD_FILE = ".generated.json";
const record = z.object({ diagram: z.string(), files: z.array(z.string()) });

/** What it takes to bring a folder up to date. */
export interface Changes {
  readonly written: OutputFiles;
  readonly removed: readonly string[];
}

/** A checkout on Windows may have changed the line endings. */
function isSame(present: Buffer, wanted: string | Uint8Array): boolean {
  const plain = (text: string): string => text.replaceAll("\r\n", "\n");
  return typeof wanted === "string" ? plain(present.toString()) === plain(wanted) : present.equals(wanted);
}

/** The folder that a diagram's code is generated into. It may hold the user's files too, which are never touched. */
export class GeneratedFolder {
  readonly path: string;
  /** The first lines of each source file. One that has lost them is the user's. */
  readonly header: string;
  private readonly diagram: string;

  constructor(path: string, diagramPath: string) {
    this.path = realPlace(resolve(path));
    this.diagram = slashed(this.path, realPlace(resolve(diagramPath)));
    this.header = generatedHeader(basename(diagramPath));
  }

  /** It throws a `FileError` if someone else's file is in the way. */
  changesFor(files: OutputFiles): Changes {
    const earlier = this.earlierFiles();
    const isOurs = (name: string): boolean => {
      const path = join(this.path, name);
      if (!lstatSync(path).isFile()) return false;
      return /^_assets\//.test(name) ? earlier.includes(name) : isGenerated(this.read(name).toString());
    };
    const listing = `${JSON.stringify({ diagram: this.diagram, files: [...files.keys()].sort() }, null, 2)}\n`;
    const written = new Map([...files].filter(([name, content]) => !this.holds(name, content)));
    const foreign = [...written.keys()].filter((name) => this.has(name) && !isOurs(name));
    if (foreign.length > 0)
      throw this.refusal(
        `Shapewright did not write ${listOf(foreign)}. Move what is in the way, or choose another folder`,
      );
    const removed = earlier.filter((name) => !files.has(name) && this.has(name) && isOurs(name));
    const isListed =
      this.has(RECORD_FILE) &&
      `${earlier}` === `${[...files.keys()].sort()}` &&
      this.recorded()?.diagram === this.diagram;
    return { written: isListed ? written : new Map([[RECORD_FILE, listing], ...written]), removed };
  }

  async apply({ written, removed }: Changes): Promise<void> {
    for (const path of removed.map((name) => join(this.path, name))) {
      try {
        removeFile(path);
        for (let above = dirname(path); above !== this.path && readdirSync(above).length === 0; above = dirname(above))
          removeTree(above);
      } catch (cause) {
        throw new FileError(`Cannot remove ${path}: ${describeFileError(cause)}.`);
      }
    }
    await writeFolder(this.path, written);
  }

  private refusal(reason: string): FileError {
    return new FileError(`Cannot generate into ${this.path}: ${reason}.`);
  }

  private recorded(): z.infer<typeof record> | undefined {
    return record.safeParse(readJson(join(this.path, RECORD_FILE))).data;
  }

  private earlierFiles(): string[] {
    const found = this.recorded();
    if (!found && this.has(RECORD_FILE))
      throw this.refusal(`its ${RECORD_FILE} is damaged, or is not Shapewright's. Delete it, or choose another folder`);
    // A diagram that has been renamed or moved takes over from itself.
    if (found && found.diagram !== this.diagram && isFile(resolve(this.path, found.diagram)))
      throw this.refusal(`it holds the code of ${found.diagram}. Give each diagram a folder of its own`);
    return (found?.files ?? []).filter((name) => isWithin(this.path, realPlace(join(this.path, name))));
  }

  private has(name: string): boolean {
    try {
      return lstatSync(join(this.path, name), { throwIfNoEntry: false }) !== undefined;
    } catch (cause) {
      throw this.refusal(describeFileError(cause));
    }
  }

  private read(name: string): Buffer {
    try {
      return readFileSync(join(this.path, name));
    } catch (cause) {
      throw this.refusal(`${name} cannot be read: ${describeFileError(cause)}`);
    }
  }

  private holds(name: string, content: string | Uint8Array): boolean {
    return isFile(join(this.path, name)) && isSame(this.read(name), content);
  }
}
