import { parse, resolve } from "node:path";
import { hasErrors } from "../../../common/base/diagnostic.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { exportProject } from "../../convert/project/export.ts";
import { restateTarget } from "../../convert/restate/target.ts";
import { loadWithCode } from "../../workspace/linked-files.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function exportDiagram(
  file: string,
  options: { out: string; target: "project" | "restate" },
): Promise<number> {
  const { diagram, diagnostics } = await loadWithCode(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram || hasErrors(diagnostics)) return EXIT.fault;
  const compiler = new Compiler(resolve(file));
  try {
    const target = options.target === "restate" ? restateTarget : undefined;
    const found = await exportProject(compiler, diagram, parse(file).name, options.out, target);
    printDiagnostics(found, file, diagram);
    if (hasErrors(found)) return EXIT.fault;
    console.error(`Exported to ${options.out}. Run it there with: npm install && npm start`);
    if (target)
      console.error("Then register the worker with Restate: restate deployments register http://127.0.0.1:9080");
    return EXIT.ok;
  } finally {
    await compiler.dispose();
  }
}
