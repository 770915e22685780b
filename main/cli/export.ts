import { parse, resolve } from "node:path";
import { hasErrors } from "../../common/diagnostic.ts";
import { Compiler } from "../compiler/compiler.ts";
import { exportProject } from "../convert/project/export.ts";
import { loadDiagram } from "../workspace/diagram-file.ts";
import { printDiagnostics } from "./report.ts";
import { EXIT } from "./status.ts";

export default async function exportDiagram(file: string, options: { out: string }): Promise<number> {
  const { diagram, diagnostics } = await loadDiagram(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram || hasErrors(diagnostics)) return EXIT.fault;
  const compiler = new Compiler(resolve(file));
  try {
    const found = await exportProject(compiler, diagram, parse(file).name, options.out);
    printDiagnostics(found, file, diagram);
    if (hasErrors(found)) return EXIT.fault;
    console.error(`Exported to ${options.out}. Run it there with: npm install && npm start`);
    return EXIT.ok;
  } finally {
    await compiler.dispose();
  }
}
