import { LANGUAGES, languageOf } from "../diagram/languages.ts";
import { linkedFile } from "../diagram/linked-code.ts";
import { type Shape, workflowOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import { holdsSource, ownField } from "../kinds/traits.ts";

export function stepSkeleton(store: DiagramStore, step: Shape): string {
  const handlesErrors = store.connectorsAt(step.id).some(({ to, onError }) => to === step.id && onError);
  const needsContext = handlesErrors || ownField(step, "forEach") !== undefined;
  return languageOf(store, step).skeleton(step, workflowOf(store, step), needsContext);
}

/** Until someone writes in it, a step's skeleton follows its label, its packet and what it is told. */
export function refreshSkeletons(store: DiagramStore, ids: Iterable<string>): void {
  for (const id of withMembers(store, ids)) {
    const shape = store.shape(id);
    if (linkedFile(shape) !== undefined) continue;
    if (holdsSource(shape) && Object.values(LANGUAGES).some(({ untouched }) => untouched.test(shape.code ?? "")))
      store.setShape(id, { ...shape, code: stepSkeleton(store, shape) });
  }
}
