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

function underOwnSettings(
  tsconfig: Tsconfig,
  paths: readonly string[],
  reader: SourceReader,
): Promise<TypeScriptDiagnostic[]> {
  const settings = settingsOf(tsconfig);
  return withProgram(
    { ...settings, files: [...settings.files, ...paths] },
    async (program) => [
      ...(await program.getSyntacticDiagnostics(paths)),
      ...(await program.getSemanticDiagnostics(paths)),
    ],
    reader.texts,
  );
}

function asWarning(found: TypeScriptDiagnostic): Diagnostic {
  const { line = 0, character = 0 } = found.startPosition ?? {};
  const file = { path: join(found.fileName ?? ""), line: line + 1, column: character + 1 };
  return warning(`TS${found.code}`, `${file.path}:${file.line}:${file.column}: ${fullText(found)}`, { file });
}

export interface Judged {
  /** In the files of linked shapes, where they count as the shapes' own. */
  readonly linked: readonly TypeScriptDiagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/** Type errors in the user's own files. A file's own tsconfig has the last word on them. */
export class OutsideErrors {
  private last: { readonly found: readonly TypeScriptDiagnostic[]; readonly judged: Judged } | undefined;

  /** `folder` holds the generated sources, which were checked by `used`. */
  async among(
    all: readonly TypeScriptDiagnostic[],
    folder: string,
    reader: SourceReader,
    used?: Tsconfig,
  ): Promise<Judged> {
    const found = all.filter(({ fileName = "" }) => !join(fileName).startsWith(folder) && !isInPackages(fileName));
    const { last } = this;
    // The checker gives the same objects again while nothing outside has changed.
    if (last?.found.length === found.length && found.every((item, index) => item === last.found[index]))
      return last.judged;
    const judged: TypeScriptDiagnostic[] = [];
    for (const [tsconfig, own] of groupBy(found, ({ fileName = "" }) => reader.governing(join(fileName)))) {
      const paths = [...new Set(own.map(({ fileName = "" }) => fileName))];
      judged.push(
        ...(tsconfig && tsconfig.path !== used?.path ? await underOwnSettings(tsconfig, paths, reader) : own),
      );
    }
    const real = judged.filter(({ code }) => !ISOLATED.has(code));
    const isLinked = ({ fileName }: TypeScriptDiagnostic): boolean => reader.texts.has(join(fileName ?? ""));
    const warnings = real.filter((item) => !isLinked(item)).map(asWarning);
    this.last = { found, judged: { linked: real.filter(isLinked), warnings } };
    return this.last.judged;
  }
}
