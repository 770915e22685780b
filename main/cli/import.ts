import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { writeDiagram } from "../../common/diagram/write.ts";
import { plural } from "../../common/text.ts";
import { type Imported, importProject } from "../convert/project/import.ts";
import { FileError } from "../workspace/file-error.ts";
import { writeFolder } from "../workspace/write-folder.ts";
import { printDiagnostics } from "./report.ts";
import { EXIT } from "./status.ts";

type Importer = (source: string, out: string) => Promise<Imported>;

/** One importer for each kind of source. */
function importerFor(source: string): Importer | undefined {
  return statSync(source).isDirectory() ? importProject : undefined;
}

export default async function importDiagram(source: string, { out }: { out: string }): Promise<number> {
  const importer = importerFor(source);
  if (!importer) {
    console.error(`error: Cannot import ${source}: it is not a folder. Name the folder that holds the TypeScript.`);
    return EXIT.wrongCall;
  }
  if (existsSync(out))
    throw new FileError(`Cannot write ${out}: it exists already. Delete it, or choose another name.`);
  const { diagram, diagnostics } = await importer(source, out);
  printDiagnostics(diagnostics, source);
  await writeFolder(dirname(out), new Map([[basename(out), writeDiagram(diagram)]]));
  console.error(`Wrote ${out}, with ${plural(diagram.shapes.size, "shape")}.`);
  return EXIT.ok;
}
