import type { Condition } from "../diagram/condition-text.ts";
import { isConditional, roleOf } from "../diagram/meaning.ts";
import { type Connector, connectorId, type End, workflowOf } from "../diagram/model.ts";
import type { ConnectorFields } from "../diagram/schema.ts";
import { type DiagramStore, EditError } from "../diagram/store.ts";
import { answersYesOrNo, canLeadOn } from "../kinds/traits.ts";
import { patched } from "./shapes.ts";

export type ConnectorPatch = Partial<ConnectorFields>;

function checkEnds(store: DiagramStore, connector: Connector): void {
  for (const end of [connector.from, connector.to]) if (typeof end === "string") store.shape(end);
}

/** Numbers a step's `if` connectors 1, 2, 3, because a saved file keeps no other order. `moved` gets the place that it asks for. */
function numberConditions(store: DiagramStore, from: End, moved: string, earlierOrder = Number.MAX_VALUE): void {
  const siblings =
    typeof from === "string"
      ? store.connectorsAt(from).filter((other) => other.from === from && other.if !== undefined)
      : [];
  const orders = new Set(siblings.map(({ order }) => order));
  if (siblings.length < 2 || (orders.size === siblings.length && !orders.has(undefined))) return;
  const rank = ({ id, order }: Connector): number =>
    id !== moved ? (order ?? 0) : order === undefined ? Number.MAX_VALUE : order + (order > earlierOrder ? 0.5 : -0.5);
  for (const [index, connector] of siblings.sort((a, b) => rank(a) - rank(b)).entries())
    store.setConnector(connector.id, { ...connector, order: index + 1 });
}

export function addConnector(store: DiagramStore, fields: Omit<Connector, "id">): string {
  const connector = patched<Connector>(
    { ...fields, id: "" },
    { id: connectorId(fields.from, fields.to, store.connectors) },
  );
  checkEnds(store, connector);
  store.setConnector(connector.id, connector);
  numberConditions(store, connector.from, connector.id);
  return connector.id;
}

/** Draws a connector as the user would expect it: not twice, and with a diamond's or an approval's next answer on it. */
export function connect(store: DiagramStore, from: End, to: End): string {
  const leaving = typeof from === "string" ? store.connectorsAt(from).filter((other) => other.from === from) : [];
  const isStep = roleOf(store, { from, to }) === "step";
  if (isStep && typeof from === "string" && answersYesOrNo(store.shape(from))) {
    const when = [true, false].find((answer) => leaving.every((other) => other.when !== answer));
    if (when !== undefined && leaving.every((other) => typeof other.when === "boolean" || other.onError))
      return addConnector(store, { from, to, when });
  }
  if (from === to && !isStep) throw new EditError("Only a step can be connected to itself.");
  return leaving.find((other) => other.to === to && !isConditional(other))?.id ?? addConnector(store, { from, to });
}

export function updateConnector(store: DiagramStore, id: string, patch: ConnectorPatch): void {
  const before = store.connector(id);
  // A side and bends that were chosen for one shape do not carry over to another.
  const leaves = (end: "from" | "to"): boolean =>
    patch[end] !== undefined &&
    patch[end] !== before[end] &&
    [patch[end], before[end]].some((one) => typeof one === "string");
  const connector = patched<Connector>(before, {
    ...("arrow" in patch && { caps: undefined }),
    ...(leaves("from") && { fromSide: undefined, via: undefined }),
    ...(leaves("to") && { toSide: undefined, via: undefined }),
    ...patch,
  });
  checkEnds(store, connector);
  store.setConnector(id, connector);
  numberConditions(store, connector.from, id, before.order);
}

/** Gives a connector the condition and the caption that were typed on it. */
export function setCondition(store: DiagramStore, id: string, condition: Condition): void {
  updateConnector(store, id, { ...condition, ...(condition.if === undefined && { order: undefined }) });
}

export function reverseConnector(store: DiagramStore, id: string): void {
  const { from, to, fromSide, toSide, via, labelAt } = store.connector(id);
  updateConnector(store, id, {
    from: to,
    to: from,
    fromSide: toSide,
    toSide: fromSide,
    via: via?.toReversed(),
    labelAt: labelAt === undefined ? undefined : Number((1 - labelAt).toFixed(3)),
  });
}

/** Whether a shape is free to be put into a chain of steps. */
export function canInsert(store: DiagramStore, id: string): boolean {
  const shape = store.shape(id);
  return canLeadOn(shape) && store.connectorsAt(id).every((connector) => roleOf(store, connector) !== "step");
}

/** Puts a step between a connector's ends. The first half keeps the connector's condition. */
export function insertStep(store: DiagramStore, connectorToSplit: string, step: string): void {
  const connector = store.connector(connectorToSplit);
  const sameWorkflow =
    typeof connector.from === "string" &&
    workflowOf(store, store.shape(connector.from)) === workflowOf(store, store.shape(step));
  if (roleOf(store, connector) !== "step" || !sameWorkflow)
    throw new EditError("A step can only be inserted between two steps of its own workflow.");
  updateConnector(store, connector.id, { to: step });
  updateConnector(store, connect(store, step, connector.to), { route: connector.route });
}
