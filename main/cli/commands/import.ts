import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { plural } from "../../../common/base/text.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { importFlowSharp } from "../../convert/flowsharp/import.ts";
import { importLinked } from "../../convert/link/import-linked.ts";
import { type Imported, importProject } from "../../convert/project/import.ts";
import { FileError } from "../../platform/file-error.ts";
import { isFolder } from "../../platform/paths.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { writeFolder } from "../../platform/write-folder.ts";
import { readText } from "../../workspace/diagram-file.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

async function importFile(source: string, out: string): Promise<Imported> {
  return importFlowSharp((await readText(source)).text, source, {
    source: dirname(resolve(source)),
    target: dirname(resolve(out)),
  });
}

export default async function importDiagram(
  source: string,
  { out, link }: { out: string; link?: boolean },
): Promise<number> {
  if (link && !isFolder(source)) throw new UsageError("--link needs a folder.");
  const importer = link ? importLinked : isFolder(source) ? importProject : importFile;
  if (existsSync(out))
    throw new FileError(`Cannot write ${out}: it exists already. Delete it, or choose another name.`);
  const { diagram, diagnostics } = await importer(source, out);
  printDiagnostics(diagnostics, source);
  await writeFolder(dirname(out), new Map([[basename(out), writeDiagram(diagram)]]));
  console.error(`Wrote ${out}, with ${plural(diagram.shapes.size, "shape")}.`);
  return EXIT.ok;
}
