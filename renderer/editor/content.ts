import type { Shape } from "../../common/diagram/model.ts";
import { isAssembly, kindOf, ownField } from "../../common/kinds/traits.ts";

/** Whether the editor has something to show for a shape. A workflow's code is generated. */
export function hasCode(shape: Shape): boolean {
  return (
    (kindOf(shape).code !== undefined && ownField(shape, "src") === undefined) ||
    (!isAssembly(shape) && shape.code !== undefined)
  );
}
