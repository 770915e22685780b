import { runInTerminal } from "../runner/terminal.ts";
import { compileFile } from "./compile-file.ts";
import { printDiagnostics } from "./report.ts";
import { EXIT } from "./status.ts";

export default async function run(file: string, args: string[]): Promise<number> {
  const { compiler, diagram, diagnostics, modules } = await compileFile(file, "build");
  printDiagnostics(
    diagnostics.filter(({ severity }) => severity !== "hint"),
    file,
    diagram,
  );
  return modules ? runInTerminal(compiler.stage(modules), args) : EXIT.fault;
}
