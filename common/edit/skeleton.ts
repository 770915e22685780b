import { LANGUAGES, languageOf } from "../diagram/languages.ts";
import { type Diagram, type Shape, workflowOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import { holdsSource } from "../kinds/traits.ts";

export function stepSkeleton(diagram: Diagram, step: Shape): string {
  return languageOf(diagram).skeleton(step, workflowOf(diagram, step));
}

/** Until someone writes in it, a step's skeleton follows the step's label and its workflow's packet. */
export function refreshSkeletons(store: DiagramStore, ids: Iterable<string>): void {
  for (const id of withMembers(store, ids)) {
    const shape = store.shape(id);
    if (holdsSource(shape) && Object.values(LANGUAGES).some(({ untouched }) => untouched.test(shape.code ?? "")))
      store.setShape(id, { ...shape, code: stepSkeleton(store, shape) });
  }
}
