import { groupBy } from "../base/graph.ts";
import { roleOf } from "./meaning.ts";
import { type Connector, compareText, type Diagram, shapeAtEnd } from "./model.ts";

// A connector has no id in the file, so which is which in two versions must be worked out.

type KeyOf = (connector: Connector) => string;

const conditionOf = (connector: Connector): unknown => ({
  when: connector.when,
  if: connector.if,
  onError: connector.onError,
});

/** Equal for connectors that are saved alike. */
export const contentOf: KeyOf = (connector) =>
  JSON.stringify(
    Object.entries(connector)
      .filter(([name, value]) => name !== "id" && value !== undefined)
      .sort(([a], [b]) => compareText(a, b)),
  );
const endsAndCondition: KeyOf = (connector) => JSON.stringify([connector.from, connector.to, conditionOf(connector)]);
const ends: KeyOf = ({ from, to }) => JSON.stringify([from, to]);
const sourceAndCondition: KeyOf = (connector) => JSON.stringify([connector.from, conditionOf(connector)]);

function pairBy(
  keys: readonly KeyOf[],
  first: Iterable<Connector>,
  second: Iterable<Connector>,
): Map<Connector, Connector> {
  const pairs = new Map<Connector, Connector>();
  const [left, right] = [new Set(first), new Set(second)];
  for (const keyOf of keys) {
    const waiting = groupBy(right, keyOf);
    for (const connector of left) {
      const partner = waiting.get(keyOf(connector))?.shift();
      if (!partner) continue;
      pairs.set(connector, partner);
      left.delete(connector);
      right.delete(partner);
    }
  }
  return pairs;
}

/** Pairs connectors that two people drew apart from each other, and that mean the same. */
export function pairAlike(first: Iterable<Connector>, second: Iterable<Connector>): Map<Connector, Connector> {
  return pairBy([contentOf, endsAndCondition], first, second);
}

/** What has become of each connector that is still there, perhaps edited or led to another shape. */
export function pairConnectors(before: Diagram, after: Diagram): Map<Connector, Connector> {
  const pairs = pairBy([contentOf, endsAndCondition, ends], before.connectors.values(), after.connectors.values());
  const taken = new Set(pairs.values());
  const fresh = groupBy(
    [...after.connectors.values()].filter((connector) => !taken.has(connector)),
    sourceAndCondition,
  );
  // A chain closes over a deleted step, but any other connector goes with its shape.
  const gone = [...before.connectors.values()].filter(
    (connector) =>
      !pairs.has(connector) &&
      (roleOf(before, connector) === "step" || typeof connector.to !== "string" || shapeAtEnd(after, connector.to)),
  );
  for (const [key, [old, rival]] of groupBy(gone, sourceAndCondition)) {
    const [rerouted, other] = fresh.get(key) ?? [];
    if (old && rerouted && !rival && !other) pairs.set(old, rerouted);
  }
  return pairs;
}
