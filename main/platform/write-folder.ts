import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { describeFileError, FileError } from "./file-error.ts";
import { removeFile } from "./remove.ts";

/** Contents, by path within a folder. */
export type OutputFiles = ReadonlyMap<string, string | Uint8Array>;

/** Writes files into a folder, leaving whatever else it holds. */
export async function writeFolder(folder: string, files: OutputFiles): Promise<void> {
  for (const [name, content] of files) {
    const path = join(folder, name);
    try {
      await mkdir(dirname(path), { recursive: true });
      // A link of that name is replaced, not written through.
      removeFile(path);
      await writeFile(path, content);
    } catch (error) {
      throw new FileError(`Cannot write ${path}: ${describeFileError(error)}.`);
    }
  }
}

/** Makes a folder and those above it, or throws a `FileError`. */
export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new FileError(`Cannot make ${folder}: ${describeFileError(error)}.`);
  });
}
