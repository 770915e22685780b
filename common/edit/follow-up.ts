import { firstSteps, stepConnectors } from "../diagram/flow.ts";
import { type Connector, type End, workflowOf } from "../diagram/model.ts";
import type { DiagramStore, Diff } from "../diagram/store.ts";
import { holdsSource, ownField } from "../kinds/traits.ts";
import { setStart } from "./shapes.ts";
import { refreshSkeletons } from "./skeleton.ts";

/** The steps that an edit's connectors may have robbed of being first, or that should succeed a deleted first step. */
function formerStarts(store: DiagramStore, { shapes, connectors }: Diff): Set<End> {
  const changes = [...connectors.values()];
  const enteredBefore = new Set(changes.map(([before]) => before?.to));
  const isNew = (id: End): boolean => shapes.has(String(id)) && !shapes.get(String(id))?.[0];
  const isGone = (id: End): boolean => typeof id === "string" && !store.shapes.has(id);
  const isChanged = ({ id }: Connector): boolean => connectors.has(id);
  const found = new Set<End>();
  for (const [before, after] of changes) {
    if (before && isGone(before.from) && !enteredBefore.has(before.from)) found.add(before.to);
    if (typeof after?.to !== "string" || enteredBefore.has(after.to) || isNew(after.to)) continue;
    const entering = stepConnectors(store, after.to, "to");
    if (entering.length > 0 && entering.every(isChanged)) found.add(after.to);
  }
  return found;
}

/** A first step is known by having no arrow into it. If a loop has taken that away, it gets the mark instead. */
function keepStarts(store: DiagramStore, diff: Diff): void {
  for (const id of formerStarts(store, diff)) {
    const step = typeof id === "string" ? store.shapes.get(id) : undefined;
    const workflow = step && stepConnectors(store, step.id, "from").length > 0 && workflowOf(store, step);
    if (step && workflow && firstSteps(store, workflow.id).length === 0) setStart(store, step.id, true);
  }
}

/** The steps that have begun or ceased to handle errors, or to run for each item. */
function toldOtherwise(store: DiagramStore, { shapes, connectors }: Diff): string[] {
  const handlers = [...connectors.values()].flatMap(([before, after]) =>
    before?.to === after?.to && before?.onError === after?.onError
      ? []
      : [before, after].flatMap((connector) => (connector?.onError ? String(connector.to) : [])),
  );
  const looping = [...shapes].flatMap(([id, [before, after]]) =>
    before && after && ownField(before, "forEach") !== ownField(after, "forEach") ? id : [],
  );
  return [...handlers, ...looping].filter((id) => holdsSource(store.shapes.get(id)));
}

/** Does what someone who made an edit by hand takes for granted. A script's edits are taken at their word. */
export function followUp(store: DiagramStore, diff: Diff): void {
  keepStarts(store, diff);
  refreshSkeletons(store, toldOtherwise(store, diff));
}
