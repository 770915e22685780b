import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { safeFileName, uniqueNamer } from "../../../common/base/file-names.ts";
import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import type { Plan, Unit } from "../core/plan/types.ts";
import type { WorkflowClass } from "./workflow-source.ts";
import { workflowClass } from "./workflow-source.ts";

export interface CSharpFile {
  /** Within the temp folder. */
  readonly path: string;
  readonly text: string;
  readonly shape?: Shape;
  /** For a workflow's class, the step that each line calls. */
  readonly steps?: WorkflowClass["steps"];
}

export interface CSharpUnit {
  readonly unit: Unit;
  /** The DLL or the executable. */
  readonly output: string;
  readonly files: readonly CSharpFile[];
}

export const EXECUTABLE = "main.exe";
const EMPTY_PROGRAM = "namespace App { static class Program { static void Main() {} } }\n";

/** An assembly labelled `orders` or `orders.dll` is built as `orders.dll`. */
export function outputsOf({ units }: Plan): Map<Unit, string> {
  const nameFile = uniqueNamer(["main"]);
  return new Map(
    units.map((unit) => [
      unit,
      unit.assembly ? `${nameFile(unit.fileName.replace(/(?<=.)\.dll$/i, ""))}.dll` : EXECUTABLE,
    ]),
  );
}

/** A file for each shape, with its text unchanged, and one for each workflow. */
export function sourcesOf(plan: Plan, diagnostics: Diagnostic[]): CSharpUnit[] {
  const nameFile = uniqueNamer();
  const pathOf = (shape: Shape): string => `src/${nameFile(safeFileName(titleOf(shape), "shape"))}.cs`;
  return [...outputsOf(plan)].map(([unit, output]) => {
    const files: CSharpFile[] = [
      ...unit.shapes
        .filter(({ code }) => code?.trim())
        .map((shape) => ({ path: pathOf(shape), text: shape.code ?? "", shape })),
      ...unit.workflows.map((workflow) => ({
        path: pathOf(workflow.shape),
        shape: workflow.shape,
        ...workflowClass(workflow, diagnostics),
      })),
    ];
    // The compiler needs a file, and a program needs a Main.
    const standIn = { path: `empty/${output}.cs`, text: unit.assembly ? "" : EMPTY_PROGRAM };
    return { unit, output, files: files.length > 0 ? files : [standIn] };
  });
}
