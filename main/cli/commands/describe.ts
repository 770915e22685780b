import { type DescriptionFormat, describeDiagram } from "../../convert/describe/describe.ts";
import { loadWithCode } from "../../workspace/linked-files.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function describe(file: string, options: { format: DescriptionFormat }): Promise<number> {
  const { diagram, diagnostics } = await loadWithCode(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram) return EXIT.fault;
  process.stdout.write(describeDiagram(diagram, options.format));
  return EXIT.ok;
}
