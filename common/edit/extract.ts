import { roleOf } from "../diagram/meaning.ts";
import { assemblyOf, type End, labelOf, type Shape, shapeAtEnd } from "../diagram/model.ts";
import { DiagramStore, withMembers } from "../diagram/store.ts";
import { localBox, toAt } from "../geometry/placement.ts";
import { fragmentOf } from "./clipboard.ts";
import { connect } from "./connectors.ts";
import { patched, updateShape } from "./shapes.ts";
import { besideShape } from "./tree.ts";

/**
 * An assembly as a diagram of its own. Each assembly that it references appears as a stand-in, whose `source`
 * comes from `sourceOf`.
 */
export function assemblyAlone(store: DiagramStore, id: string, sourceOf: (assembly: Shape) => string): DiagramStore {
  const alone = new DiagramStore(fragmentOf(store, { shapes: [id], connectors: [] }));
  const { language, references } = store.settings;
  alone.setSettings(patched(alone.settings, { language, references }));
  updateShape(alone, id, { collapsed: undefined });
  for (const member of withMembers(store, [id])) {
    for (const connector of store.connectorsAt(member)) {
      const end = shapeAtEnd(store, connector.to);
      const target = end && roleOf(store, connector) === "reference" && assemblyOf(store, end);
      if (!target || target.id === id) continue;
      if (!alone.shapes.has(target.id)) {
        const standIn: Shape = { id: target.id, kind: "assembly", label: labelOf(target), source: sourceOf(target) };
        alone.setShape(target.id, { ...standIn, at: toAt(besideShape(alone, alone.shape(id), localBox(standIn))) });
      }
      connect(alone, member, target.id);
    }
  }
  return alone;
}

/** Empties an assembly and points it at a file. Connectors that crossed its edge now end on it. */
export function becomeStandIn(store: DiagramStore, id: string, source: string): void {
  const inside = withMembers(store, [id]);
  const moved = (end: End): End => (typeof end === "string" && inside.has(end) ? id : end);
  const members = [...inside].filter((member) => member !== id);
  for (const connector of new Set(members.flatMap((member) => store.connectorsAt(member)))) {
    const [from, to] = [moved(connector.from), moved(connector.to)];
    // A line that only documented must not turn into a reference.
    const arrow = roleOf(store, connector) === roleOf(store, { ...connector, from, to }) ? connector.arrow : "none";
    const isRepeat = store
      .connectorsAt(id)
      .some((other) => other.from === from && other.to === to && other.arrow === arrow);
    store.setConnector(connector.id, from === to || isRepeat ? undefined : patched(connector, { from, to, arrow }));
  }
  for (const member of members) store.setShape(member, undefined);
  updateShape(store, id, { source });
}
