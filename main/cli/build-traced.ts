import { resolve } from "node:path";
import type { Diagram } from "../../common/diagram/model.ts";
import type { TestBuild } from "../cases/replay.ts";
import { testBuildOf } from "../cases/run-case.ts";
import { missingKeys } from "../compiler/core/keys.ts";
import { type CompiledFile, compileFile } from "./compile-file.ts";
import { printDiagnostics } from "./report.ts";

export interface TracedBuild extends Pick<CompiledFile, "diagnostics" | "outline"> {
  /** Absent if there is an error. */
  readonly build?: TestBuild & { readonly diagram: Diagram };
}

/** Builds a diagram for its workflows to be called and watched from outside. */
export async function buildTraced(file: string, quiet = false, served = false): Promise<TracedBuild> {
  const compiled = await compileFile(file, "build", { variant: { traced: true, withoutMain: true, served } });
  const diagnostics = compiled.diagnostics.filter(({ severity }) => severity !== "hint");
  if (!quiet) printDiagnostics(diagnostics, file, compiled.diagram);
  const build = compiled.diagram && (await testBuildOf(compiled.compiler, compiled, compiled.diagram, resolve(file)));
  return { diagnostics, build, outline: compiled.outline };
}

/** Says so if a model step has no key: any of the diagram's, or of one workflow. */
export function lacksKeys(file: string, build: NonNullable<TracedBuild["build"]>, workflow?: string): boolean {
  const missing = missingKeys(build, workflow);
  printDiagnostics(missing, file, build.diagram);
  return missing.length > 0;
}
