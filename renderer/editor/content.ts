import type { Shape } from "../../common/diagram/model.ts";
import { holdsTemplate } from "../../common/kinds/template.ts";

/** Whether the editor has something to show for a shape. A workflow's code is generated. */
export function hasCode(shape: Shape): boolean {
  return (
    shape.kind === "code" ||
    (shape.kind === "file" && shape.src === undefined) ||
    holdsTemplate(shape) ||
    shape.kind === "workflow" ||
    (shape.kind !== "assembly" && shape.code !== undefined)
  );
}
