import { join } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { groupBy } from "../../../../common/base/graph.ts";
import { isInPackages } from "../../../platform/paths.ts";
import { warning } from "../../core/problems.ts";
import { withProgram } from "../outside/one-off-program.ts";
import { settingsOf } from "../outside/options.ts";
import type { SourceReader } from "../outside/reader.ts";
import type { Tsconfig } from "../outside/tsconfig.ts";
import { fullText, TYPE_IN_METADATA } from "./explain.ts";
import type { TypeScriptDiagnostic } from "./type-checker.ts";

/** These faults exist only where files are compiled one by one, which their own project may not ask for. */
export const ISOLATED = new Set([TYPE_IN_METADATA, 1205, 1448]);

function underOwnSettings(tsconfig: Tsconfig, paths: readonly string[]): Promise<TypeScriptDiagnostic[]> {
  const settings = settingsOf(tsconfig);
  return withProgram({ ...settings, files: [...settings.files, ...paths] }, async (program) => [
    ...(await program.getSyntacticDiagnostics(paths)),
    ...(await program.getSemanticDiagnostics(paths)),
  ]);
}

function asWarning(found: TypeScriptDiagnostic): Diagnostic {
  const { line = 0, character = 0 } = found.startPosition ?? {};
  const file = { path: join(found.fileName ?? ""), line: line + 1, column: character + 1 };
  return warning(`TS${found.code}`, `${file.path}:${file.line}:${file.column}: ${fullText(found)}`, { file });
}

/** Type errors in the user's own files. They are warnings, and a file's own tsconfig has the last word on them. */
export class OutsideErrors {
  private last: { readonly found: readonly TypeScriptDiagnostic[]; readonly warnings: Diagnostic[] } | undefined;

  /** `folder` holds the generated sources, which were checked by `used`. */
  async among(
    all: readonly TypeScriptDiagnostic[],
    folder: string,
    reader: SourceReader,
    used?: Tsconfig,
  ): Promise<Diagnostic[]> {
    const found = all.filter(({ fileName = "" }) => !join(fileName).startsWith(folder) && !isInPackages(fileName));
    const { last } = this;
    // The checker gives the same objects again while nothing outside has changed.
    if (last?.found.length === found.length && found.every((item, index) => item === last.found[index]))
      return last.warnings;
    const judged: TypeScriptDiagnostic[] = [];
    for (const [tsconfig, own] of groupBy(found, ({ fileName = "" }) => reader.governing(join(fileName)))) {
      const paths = [...new Set(own.map(({ fileName = "" }) => fileName))];
      judged.push(...(tsconfig && tsconfig.path !== used?.path ? await underOwnSettings(tsconfig, paths) : own));
    }
    this.last = { found, warnings: judged.filter(({ code }) => !ISOLATED.has(code)).map(asWarning) };
    return this.last.warnings;
  }
}
