import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { emptyDiagram } from "../../common/diagram/model.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { describeFileError, FileError } from "./file-error.ts";
import { listSamples } from "./samples.ts";

export const EMPTY_TEMPLATE = "empty";

export async function templateNames(): Promise<string[]> {
  return [EMPTY_TEMPLATE, ...(await listSamples()).map(({ name }) => name)];
}

/** Writes a new diagram, never over a file. It throws a `FileError`. */
export async function createDiagram(path: string, template: string): Promise<void> {
  const sample = (await listSamples()).find(({ name }) => name === template);
  if (!sample && template !== EMPTY_TEMPLATE) throw new FileError(`There is no template "${template}".`);
  const text = sample ? await readFile(sample.path) : writeDiagram(emptyDiagram());
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: "wx" });
  } catch (error) {
    throw new FileError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}
