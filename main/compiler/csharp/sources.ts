import { readFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { safeFileName, uniqueNamer } from "../../../common/base/file-names.ts";
import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { runtimeFolder } from "../../platform/install-paths.ts";
import type { Plan, Unit } from "../core/plan/types.ts";
import { bareCode } from "./syntax.ts";
import { Actions } from "./workflow/actions.ts";
import { type WorkflowClass, workflowClass } from "./workflow/source.ts";

export interface CSharpFile {
  /** Within the temp folder. */
  readonly path: string;
  readonly text: string;
  readonly shape?: Shape;
  /** For a workflow's class. */
  readonly origins?: WorkflowClass["origins"];
}

export interface CSharpUnit {
  /** Absent for the runtime. */
  readonly unit?: Unit;
  /** The DLL or the executable. */
  readonly output: string;
  readonly files: readonly CSharpFile[];
}

export const EXECUTABLE = "main.exe";
export const RUNTIME = "Shapewright.Workflows.dll";
const RUNTIME_NAMES = /\b(StepContext|Shapewright\.(Steps|Trace))\b/;
const EMPTY_PROGRAM = "namespace App { static class Program { static void Main() {} } }\n";

/** An assembly labelled `orders` or `orders.dll` is built as `orders.dll`. */
export function outputsOf({ units }: Plan): Map<Unit, string> {
  const nameFile = uniqueNamer(["main", parse(RUNTIME).name]);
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
  const actions = new Actions(plan);
  const pathOf = (shape: Shape): string => `src/${nameFile(safeFileName(titleOf(shape), "shape"))}.cs`;
  return [...outputsOf(plan)].map(([unit, output]) => {
    const files: CSharpFile[] = [
      ...unit.shapes
        .filter(({ code }) => code?.trim())
        .map((shape) => ({ path: pathOf(shape), text: shape.code ?? "", shape })),
      ...unit.workflows.map((workflow) => ({
        path: pathOf(workflow.shape),
        shape: workflow.shape,
        ...workflowClass(workflow, actions, diagnostics),
      })),
    ];
    // The compiler needs a file, and a program needs a Main.
    const standIn = { path: `empty/${output}.cs`, text: unit.assembly ? "" : EMPTY_PROGRAM };
    return { unit, output, files: files.length > 0 ? files : [standIn] };
  });
}

/** One DLL for all assemblies, so that they share `StepContext` and a trace. A program of plain chains has none. */
export function runtimeFor(units: readonly CSharpUnit[], { variant }: Plan): CSharpUnit | undefined {
  if (!units.some(({ files }) => files.some(({ text }) => RUNTIME_NAMES.test(bareCode(text))))) return undefined;
  const names = ["StepContext", "Steps", ...(variant.traced ? ["Trace", "Channel", "Snapshot"] : [])];
  const files = names.map((name) => ({
    path: `runtime/${name}.cs`,
    text: readFileSync(join(runtimeFolder, "csharp", `${name}.cs`), "utf8"),
  }));
  return { output: RUNTIME, files };
}
