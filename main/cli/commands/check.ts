import { hasErrors } from "../../../common/base/diagnostic.ts";
import { compileFile } from "../compile-file.ts";
import { printDiagnostics, printJson } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function check(file: string, options: { json?: boolean }): Promise<number> {
  const { diagram, diagnostics } = await compileFile(file, "check");
  const ok = !hasErrors(diagnostics);
  if (options.json) printJson({ ok, diagnostics });
  else if (diagnostics.length > 0) printDiagnostics(diagnostics, file, diagram);
  else console.error(`${file}: no problems`);
  return ok ? EXIT.ok : EXIT.fault;
}
