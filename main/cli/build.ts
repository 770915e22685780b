import { join } from "node:path";
import { writeFolder } from "../workspace/write-folder.ts";
import { compileFile } from "./compile-file.ts";
import { printDiagnostics, printJson } from "./report.ts";
import { EXIT } from "./status.ts";

export default async function build(
  file: string,
  options: { out: string; json?: boolean; keepTemp?: boolean },
): Promise<number> {
  const { compiler, diagram, diagnostics, modules } = await compileFile(file, "build", options);
  if (options.keepTemp) console.error(`Kept the temp files in ${compiler.tempFolder}`);
  if (modules) await writeFolder(options.out, modules.files);
  if (options.json) {
    printJson({ ok: modules !== undefined, built: modules?.built ?? [], cached: modules?.cached ?? [], diagnostics });
  } else {
    printDiagnostics(diagnostics, file, diagram);
    if (modules) console.error(`Built ${join(options.out, modules.entry)}`);
  }
  return modules ? EXIT.ok : EXIT.fault;
}
