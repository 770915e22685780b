import { roleOf } from "../diagram/meaning.ts";
import { isContainer, type Shape, workflowOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { isMarkedStart } from "../kinds/traits.ts";
import type { ShapeContext } from "./shape-marks.ts";

/** Whether a shape is in a workflow and tied to its order. */
function isLinkedStep(store: DiagramStore, shape: Shape): boolean {
  if (!workflowOf(store, shape)) return false;
  return isMarkedStart(shape) || store.connectorsAt(shape.id).some((connector) => roleOf(store, connector) === "step");
}

export function contextOf(store: DiagramStore, shape: Shape, showsCode: boolean): ShapeContext {
  return {
    isStep: isLinkedStep(store, shape),
    members: isContainer(shape) ? store.membersOf(shape.id).length : 0,
    showsCode,
  };
}
