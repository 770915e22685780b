import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { titleOf } from "../../../common/base/text.ts";
import { isPython, kindOf, mustBeStep } from "../../../common/kinds/traits.ts";
import type { Plan } from "./plan/types.ts";
import { error } from "./problems.ts";

/** What each shape's kind finds wrong with it. A step that is in no chain is not held to that. */
export function checkByKind({ diagram, stepOwners }: Plan): Diagnostic[] {
  return [...diagram.shapes.values()].flatMap((shape) => {
    const found = mustBeStep(shape) && !stepOwners.has(shape.id) ? [] : (kindOf(shape).check?.(shape) ?? []);
    if (isPython(shape) && diagram.settings.language === "csharp")
      return error("unsupported", `"${titleOf(shape)}" is Python, which only a TypeScript diagram can hold.`, {
        shape: shape.id,
      });
    return found.map((diagnostic) => ({ ...diagnostic, shape: shape.id }));
  });
}
