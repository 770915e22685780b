import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { kindOf, mustBeStep } from "../../../common/kinds/traits.ts";
import type { Plan } from "./plan/types.ts";

/** What each shape's kind finds wrong with it. A step that is in no chain is not held to that. */
export function checkByKind({ diagram, stepOwners }: Plan): Diagnostic[] {
  return [...diagram.shapes.values()].flatMap((shape) => {
    const found = mustBeStep(shape) && !stepOwners.has(shape.id) ? [] : (kindOf(shape).check?.(shape) ?? []);
    return found.map((diagnostic) => ({ ...diagnostic, shape: shape.id }));
  });
}
