import { resolve } from "node:path";
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import { type BuildResult, Compiler } from "../compiler/compiler.ts";
import type { Variant } from "../compiler/plan/types.ts";
import { loadDiagram } from "../workspace/diagram-file.ts";

export interface CompiledFile extends Pick<BuildResult, "modules" | "workflows"> {
  /** Its processes have ended; its temp folder lasts until this process exits. */
  readonly compiler: Compiler;
  readonly diagram?: Diagram;
  readonly diagnostics: readonly Diagnostic[];
}

export async function compileFile(
  file: string,
  goal: "check" | "build",
  options: { keepTemp?: boolean; variant?: Variant } = {},
): Promise<CompiledFile> {
  const compiler = new Compiler(resolve(file), options);
  try {
    const { diagram, diagnostics } = await loadDiagram(file);
    if (!diagram) return { compiler, diagnostics };
    const result: BuildResult =
      goal === "check"
        ? await compiler.check(diagram)
        : await compiler.build(diagram, { onProgress: console.error }, options.variant);
    return {
      compiler,
      diagram,
      modules: result.modules,
      workflows: result.workflows,
      diagnostics: [...diagnostics, ...result.diagnostics],
    };
  } finally {
    await compiler.release();
  }
}
