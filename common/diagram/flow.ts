import { canBeStep, isGroup, isTrigger } from "../kinds/traits.ts";
import { roleOf } from "./meaning.ts";
import type { Connector, Shape } from "./model.ts";
import { stepRoleOf } from "./steps/roles.ts";
import type { DiagramStore } from "./store.ts";

/** The connectors that order steps, leaving or entering a shape. */
export function stepConnectors(store: DiagramStore, shape: string, end: "from" | "to"): Connector[] {
  return store
    .connectorsAt(shape)
    .filter((connector) => connector[end] === shape && roleOf(store, connector) === "step");
}

/** A workflow's members that can be steps, with those inside its groups. */
export function stepsIn(store: DiagramStore, container: string): Shape[] {
  return store
    .membersOf(container)
    .flatMap((shape) => (isGroup(shape) ? stepsIn(store, shape.id) : canBeStep(shape) ? [shape] : []));
}

function triggersIn(store: DiagramStore, container: string): Shape[] {
  return store
    .membersOf(container)
    .flatMap((shape) => (isGroup(shape) ? triggersIn(store, shape.id) : isTrigger(shape) ? [shape] : []));
}

/** The steps at which a run of a workflow could begin. A sound workflow has one. */
export function firstSteps(store: DiagramStore, workflow: string): Shape[] {
  return stepsIn(store, workflow).filter((step) => stepRoleOf(store, step)?.isStart);
}

/**
 * The ids of the triggers, and of the steps that a run can reach, each after all that lead to it, loops aside. A branch is listed whole,
 * and error routes come last. `compare` orders what the arrows leave open.
 */
export function flowOrder(store: DiagramStore, workflow: string, compare: (a: Shape, b: Shape) => number): string[] {
  const rank = ({ onError, when }: Connector): number => (onError ? 2 : when === true ? 0 : 1);
  const target = ({ to }: Connector): Shape => store.shape(String(to));
  const nextOf = ({ id }: Shape): Shape[] =>
    stepConnectors(store, id, "from")
      .sort((a, b) => rank(a) - rank(b) || compare(target(a), target(b)))
      .map(target);
  // Depth first from the last branch, so that the order of finishing, reversed, is the one wanted.
  const [seen, finished]: [Set<string>, string[]] = [new Set(), []];
  const path: { id?: string; waiting: Shape[] }[] = [
    { waiting: [...triggersIn(store, workflow).sort(compare), ...firstSteps(store, workflow).sort(compare)] },
  ];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.waiting.pop();
    if (!next) {
      path.pop();
      if (top.id !== undefined) finished.push(top.id);
    } else if (!seen.has(next.id)) {
      seen.add(next.id);
      path.push({ id: next.id, waiting: nextOf(next) });
    }
  }
  return finished.reverse();
}
