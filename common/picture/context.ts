import { reachable } from "../base/graph.ts";
import { isAnnotation } from "../diagram/meaning.ts";
import { type Connector, isContainer, type Shape, shapeAtEnd } from "../diagram/model.ts";
import { stepRoleOf } from "../diagram/steps/roles.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { type Badge, badgesOf } from "../geometry/lettering.ts";
import { localBox } from "../geometry/placement.ts";
import { isLinkedAssembly } from "../kinds/traits.ts";
import { type Detail, FULL_DETAIL } from "./detail.ts";

/** What a shape's drawing depends on, beside its own record. */
export interface ShapeContext extends Detail {
  readonly isStep: boolean;
  readonly members: number;
  readonly badges: readonly Badge[];
}

export function contextOf(store: DiagramStore, shape: Shape, detail = FULL_DETAIL): ShapeContext {
  return {
    ...detail,
    isStep: stepRoleOf(store, shape) !== undefined,
    members: isContainer(shape) ? store.membersOf(shape.id).length : 0,
    badges: badgesOf(store, shape, localBox(shape)),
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
