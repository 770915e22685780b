import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { lacksTsconfig } from "../../common/diagram/languages.ts";
import { emptyDiagram } from "../../common/diagram/model.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { describeFileError, FileError } from "../platform/file-error.ts";
import { loadDiagram, wholeDiagram } from "./diagram-file.ts";
import { nearbyTsconfig } from "./nearby-tsconfig.ts";
import { listSamples } from "./samples.ts";

export const EMPTY_TEMPLATE = "empty";

export async function templateNames(): Promise<string[]> {
  return [EMPTY_TEMPLATE, ...(await listSamples()).map(({ name }) => name)];
}

/** Writes a new diagram, never over a file. It throws a `FileError`. */
export async function createDiagram(path: string, template: string): Promise<void> {
  const sample = (await listSamples()).find(({ name }) => name === template);
  if (!sample && template !== EMPTY_TEMPLATE) throw new FileError(`There is no template "${template}".`);
  const diagram = sample ? wholeDiagram(await loadDiagram(sample.path), `${template} cannot be read`) : emptyDiagram();
  const tsconfig = lacksTsconfig(diagram.settings) ? nearbyTsconfig(dirname(path)) : undefined;
  const text = writeDiagram({ ...diagram, settings: { ...diagram.settings, tsconfig } });
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: "wx" });
  } catch (error) {
    throw new FileError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}
