import { resolve } from "node:path";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import { type BuildResult, Compiler } from "../compiler/compiler.ts";
import { loadDiagram } from "../workspace/diagram-file.ts";

export interface CompiledFile extends Pick<BuildResult, "modules"> {
  /** Its processes have ended; its temp folder lasts until this process exits. */
  readonly compiler: Compiler;
  readonly diagram?: Diagram;
  readonly diagnostics: readonly Diagnostic[];
}

export async function compileFile(
  file: string,
  goal: "check" | "build",
  options: { keepTemp?: boolean } = {},
): Promise<CompiledFile> {
  const compiler = new Compiler(resolve(file), options);
  try {
    const { diagram, diagnostics } = await loadDiagram(file);
    if (!diagram) return { compiler, diagnostics };
    const result: BuildResult = await compiler[goal](diagram, { onProgress: console.error });
    return { compiler, diagram, modules: result.modules, diagnostics: [...diagnostics, ...result.diagnostics] };
  } finally {
    await compiler.release();
  }
}
