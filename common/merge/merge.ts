import { groupBy } from "../base/graph.ts";
import { withOneHome } from "../diagram/linked-code.ts";
import { AUTOMATIC } from "../diagram/meaning.ts";
import { type Connector, connectorId, type Diagram, isContainer, type Settings, type Shape } from "../diagram/model.ts";
import { contentOf, pairAlike, pairConnectors } from "../diagram/pair-connectors.ts";
import { sameValue } from "../diagram/store.ts";
import { withField } from "../format/fields.ts";
import { mergeOrDelete, mergeRecord } from "./records.ts";
import { repairStructure } from "./structure.ts";

/** The place of a shape that both sides placed anew, where that needs nobody to choose. */
function agreedPlace(base: Shape, ours: Shape, theirs: Shape): Shape["at"] {
  // A place counts from its container, so it goes with a move into another.
  if (ours.in !== theirs.in) return ours.in === base.in ? theirs.at : ours.at;
  // Opening lays out a shape that has no place, so neither side chose one.
  if (!base.at || !ours.at || !theirs.at) return ours.at ?? theirs.at;
  const [old, own, other] = [base.at, ours.at, theirs.at];
  const changedBy = (start: number): Shape["at"] => {
    const agree = (a: readonly number[], b: readonly number[]): boolean =>
      a[start] === b[start] && a[start + 1] === b[start + 1];
    return agree(old, own) ? other : agree(old, other) || agree(own, other) ? own : undefined;
  };
  // A container grows with what each side adds.
  const roomy = [0, 0, Math.max(own[2], other[2]), Math.max(own[3], other[3])] as const;
  const [corner, size] = [changedBy(0), changedBy(2) ?? (isContainer(ours) ? roomy : undefined)];
  return corner && size && [corner[0], corner[1], size[2], size[3]];
}

function mergeShape(base: Shape | undefined, ours: Shape, theirs: Shape): Shape {
  const bothPlaced = base && !sameValue(base.at, ours.at) && !sameValue(base.at, theirs.at);
  const at = bothPlaced ? agreedPlace(base, ours, theirs) : undefined;
  return at ? mergeRecord(base, { ...ours, at }, { ...theirs, at }) : mergeRecord(base, ours, theirs);
}

/** Shapes get pushed aside by their neighbours, which is no reason to keep one that the other side deleted. */
function isEditedShape(base: Shape, shape: Shape): boolean {
  return !sameValue({ ...base, at: undefined, z: undefined }, { ...shape, at: undefined, z: undefined });
}

/** Likewise, bends move with the shapes. */
function isEditedConnector(base: Connector, connector: Connector): boolean {
  return contentOf({ ...base, ...AUTOMATIC }) !== contentOf({ ...connector, ...AUTOMATIC });
}

function mergeShapes(...versions: Diagram[]): Map<string, Shape> {
  const merged = new Map<string, Shape>();
  for (const id of new Set(versions.flatMap(({ shapes }) => [...shapes.keys()]))) {
    const records = versions.map(({ shapes }) => shapes.get(id));
    const shape = mergeOrDelete(records, mergeShape, isEditedShape);
    // One side may have moved to a file the code that the other has edited.
    if (shape) merged.set(id, withOneHome(shape));
  }
  return merged;
}

function mergeConnectors(base: Diagram, ours: Diagram, theirs: Diagram): Connector[] {
  const [inOurs, inTheirs] = [pairConnectors(base, ours), pairConnectors(base, theirs)];
  const besides = (all: Iterable<Connector>, paired: Map<Connector, Connector>): Connector[] => {
    const taken = new Set(paired.values());
    return [...all].filter((connector) => !taken.has(connector));
  };
  const [ourNew, theirNew] = [besides(ours.connectors.values(), inOurs), besides(theirs.connectors.values(), inTheirs)];
  const alike = pairAlike(ourNew, theirNew);
  const merged = [
    ...[...base.connectors.values()].map((old) => [old, inOurs.get(old), inTheirs.get(old)]),
    ...ourNew.map((own) => [undefined, own, alike.get(own)]),
    ...besides(theirNew, alike).map((other) => [undefined, undefined, other]),
  ].flatMap((records) => mergeOrDelete(records, mergeRecord, isEditedConnector) ?? []);

  // One side may have drawn the very connector that the other made by an edit.
  const copies = [ours, theirs].map(({ connectors }) => groupBy(connectors.values(), contentOf));
  return [...groupBy(merged, contentOf)].flatMap(([content, same]) =>
    same.slice(0, Math.max(1, ...copies.map((side) => side.get(content)?.length ?? 0))),
  );
}

/** Packages merge one by one, even with a side that has none. */
function mergeSettings(base: Settings, ours: Settings, theirs: Settings): Settings {
  const filled = (settings: Settings): Settings => ({ dependencies: {}, ...settings });
  const merged = mergeRecord(filled(base), filled(ours), filled(theirs));
  return Object.keys(merged.dependencies ?? {}).length > 0 ? merged : withField(merged, "dependencies", undefined);
}

/** A three-way merge. What cannot be settled is noted in the result, where `conflictsIn` finds it. */
export function mergeDiagrams(base: Diagram, ours: Diagram, theirs: Diagram): Diagram {
  const shapes = mergeShapes(base, ours, theirs);
  const merged = mergeConnectors(base, ours, theirs);
  repairStructure({ shapes, connectors: merged, ours, theirs });
  const connectors = new Map<string, Connector>();
  for (const connector of merged) {
    const id = connectorId(connector.from, connector.to, connectors);
    connectors.set(id, { ...connector, id });
  }
  return { settings: mergeSettings(base.settings, ours.settings, theirs.settings), shapes, connectors };
}
