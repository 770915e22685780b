import { readFile } from "node:fs/promises";
import { writeDiagram } from "../../common/diagram/write.ts";
import { loadDiagram, writeWhole } from "../workspace/diagram-file.ts";
import { printDiagnostics } from "./report.ts";
import { EXIT } from "./status.ts";

export default async function fmt(file: string): Promise<number> {
  const { diagram, diagnostics } = await loadDiagram(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram) return EXIT.fault;
  const text = writeDiagram(diagram);
  if (text !== (await readFile(file, "utf8"))) await writeWhole(file, text);
  return EXIT.ok;
}
