import { reachable } from "../base/graph.ts";
import { isAnnotation, roleOf } from "../diagram/meaning.ts";
import { type Connector, isContainer, type Shape, shapeAtEnd, workflowOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { isLinkedAssembly, isMarkedStart } from "../kinds/traits.ts";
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

/** A connector as it is drawn: red where linked assemblies reference each other in a circle through it. */
export function asDrawn(store: DiagramStore, connector: Connector): Connector {
  const [from, to] = [shapeAtEnd(store, connector.from), shapeAtEnd(store, connector.to)];
  if (!from || !to || !isLinkedAssembly(from) || !isLinkedAssembly(to) || isAnnotation(store, connector))
    return connector;
  const targets = ({ id }: Shape): Shape[] =>
    store.connectorsAt(id).flatMap((next) => {
      const target = next.from === id && !isAnnotation(store, next) ? shapeAtEnd(store, next.to) : undefined;
      return target && isLinkedAssembly(target) ? target : [];
    });
  return from !== to && reachable([to], targets).has(from) ? { ...connector, stroke: "red" } : connector;
}
