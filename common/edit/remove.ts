import { stepConnectors } from "../diagram/flow.ts";
import { isConditional } from "../diagram/meaning.ts";
import type { Connector } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import { withField } from "../format/fields.ts";
import { isGroup, isMarkedStart } from "../kinds/traits.ts";

/** What is selected, copied or deleted. */
export interface Selection {
  readonly shapes: readonly string[];
  readonly connectors: readonly string[];
}

/** Leads what entered a step on to the step after it, if there is exactly one. */
function closeChain(store: DiagramStore, id: string): void {
  const onward = stepConnectors(store, id, "from").filter(({ onError }) => !onError);
  const [next] = onward;
  if (!next || onward.length > 1 || isConditional(next) || next.to === id || typeof next.to !== "string") return;
  if (isMarkedStart(store.shape(id))) store.setShape(next.to, withField(store.shape(next.to), "start", true));
  for (const entering of stepConnectors(store, id, "to")) {
    const repeats = (other: Connector): boolean => other.from === entering.from && !isConditional(other);
    const isRedundant =
      !isConditional(entering) && (entering.from === next.to || stepConnectors(store, next.to, "to").some(repeats));
    if (!isRedundant) store.setConnector(entering.id, { ...entering, to: next.to });
  }
}

/** Deletes connectors, and shapes with their members and connectors. A chain closes over a deleted step. */
export function removeSelection(store: DiagramStore, selection: Selection): void {
  for (const id of selection.connectors) store.setConnector(store.connector(id).id, undefined);
  const doomed = withMembers(store, selection.shapes);
  for (const id of doomed) {
    const container = store.shape(id).in;
    if (container === undefined || !doomed.has(container) || isGroup(store.shape(container))) closeChain(store, id);
    for (const connector of store.connectorsAt(id)) store.setConnector(connector.id, undefined);
  }
  for (const id of doomed) store.setShape(id, undefined);
}
