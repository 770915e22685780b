import type { Step, Unit, Workflow } from "../../core/plan/types.ts";
import { FileScope } from "../emit/scope.ts";
import type { Linked } from "../link/link.ts";
import type { SourceFile } from "../names/source-file.ts";
import { copiedWords } from "../workflow/route-code.ts";

/** A step, with all that is around it. */
export interface PlacedStep {
  readonly step: Step;
  readonly workflow: Workflow;
  readonly unit: Unit;
  /** The workflow's generated code. */
  readonly file: SourceFile;
}

export function placedStep(id: string, { plan }: Linked, files: readonly SourceFile[]): PlacedStep {
  const workflow = plan.stepOwners.get(id);
  const step = workflow?.steps.find(({ shape }) => shape.id === id);
  const file = files.find(({ module }) => module && module.shape === workflow?.shape);
  if (!workflow || !step || !file) throw new Error("That is not a step. Connect it to the others of a workflow first.");
  if (!workflow.start) throw new Error("The workflow's arrows have a fault. Mend that first; it is under Problems.");
  return { step, workflow, unit: file.unit, file };
}

/** A scope in which to generate a part of a workflow's code again, apart from the rest. */
export function scratchScope({ workflow, unit }: PlacedStep, { actions, scopes }: Linked, words?: string[]): FileScope {
  const packetType = actions.packetOf(workflow.shape, unit);
  return new FileScope(
    { isTraced: false, isDurable: false, diagnostics: [], packetType },
    [...packetType.split(/[^\p{ID_Continue}$]+/u), ...(words ?? copiedWords(workflow))],
    (word) => scopes.resolve(word, workflow.shape, unit).length > 0,
  );
}
