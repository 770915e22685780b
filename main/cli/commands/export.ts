import { parse, resolve } from "node:path";
import { hasErrors } from "../../../common/base/diagnostic.ts";
import type { ExportChoice } from "../../../common/protocol/export.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { exportProject } from "../../convert/project/export.ts";
import { nextStepFor, targetOf } from "../../convert/targets.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { loadWithCode } from "../../workspace/linked-files.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function exportDiagram(file: string, options: ExportChoice & { out: string }): Promise<number> {
  if (options.platform && options.target !== "server") throw new UsageError("--platform needs --target server.");
  if (options.workflow !== undefined && options.target !== "github-action")
    throw new UsageError("--workflow needs --target github-action.");
  const { diagram, diagnostics } = await loadWithCode(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram || hasErrors(diagnostics)) return EXIT.fault;
  const compiler = new Compiler(resolve(file));
  try {
    const target = targetOf(options);
    const found = await exportProject(compiler, diagram, parse(file).name, options.out, target);
    printDiagnostics(found, file, diagram);
    if (hasErrors(found)) return EXIT.fault;
    console.error(`Exported to ${options.out}. ${nextStepFor(target)}`);
    return EXIT.ok;
  } finally {
    await compiler.dispose();
  }
}
