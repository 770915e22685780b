import { readFile } from "node:fs/promises";
import type { Diagram } from "../../common/diagram/model.ts";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { loadDiagram, wholeDiagram, writeWhole } from "../workspace/diagram-file.ts";
import { printDiagnostics } from "./report.ts";
import { EXIT } from "./status.ts";

/** Writes a diagram back in canonical form, after a change. A file that would stay the same is not touched. */
export async function rewrite(file: string, change: (diagram: Diagram) => Promise<Diagram>): Promise<number> {
  const { diagram, diagnostics, losses = [] } = await loadDiagram(file);
  printDiagnostics([...diagnostics, ...losses], file, diagram);
  if (!diagram) return EXIT.fault;
  const text = writeDiagram(await change(diagram));
  if (text === (await readFile(file, "utf8"))) return EXIT.ok;
  // A file within the limits can pass them once it is written out in full.
  wholeDiagram(readDiagram(text), `${file} was left alone, because its canonical form could not be opened`);
  await writeWhole(file, text);
  return EXIT.ok;
}
