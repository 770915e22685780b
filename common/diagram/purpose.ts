import { isText, ownField } from "../kinds/traits.ts";
import { compareText, type Diagram, type Shape } from "./model.ts";

/** What a workflow is for, as a model is told: its `description`, or else the notes that are in it. */
export function purposeOf(diagram: Diagram, workflow: Shape): string | undefined {
  const own = ownField(workflow, "description")?.trim();
  if (own) return own;
  const notes = [...diagram.shapes.values()].filter((shape) => shape.in === workflow.id && isText(shape));
  const texts = notes.sort((a, b) => compareText(a.id, b.id)).flatMap(({ label }) => label?.trim() || []);
  return texts.join("\n\n") || undefined;
}
