import { components } from "../base/graph.ts";
import { type Connector, type Diagram, isContainer, type Shape } from "../diagram/model.ts";
import { LIMITS } from "../diagram/schema.ts";
import { withField } from "../format/fields.ts";
import { isKnownKind } from "../kinds/traits.ts";
import { withConflict } from "./conflicts.ts";

// Edits that merge one by one can still add up to a file that cannot be read. Each repair notes a conflict.

interface Merging {
  readonly shapes: Map<string, Shape>;
  readonly connectors: readonly Connector[];
  readonly ours: Diagram;
  readonly theirs: Diagram;
}

/** Brings back the shapes that one side deleted, and that the other connected or put something in. */
function restoreNeeded({ shapes, connectors, ours, theirs }: Merging): void {
  const needed = new Set([
    ...connectors.flatMap(({ from, to }) => [from, to]),
    ...[...shapes.values()].map((shape) => shape.in),
  ]);
  for (const id of needed) {
    if (typeof id !== "string" || shapes.has(id)) continue;
    const shape = ours.shapes.get(id) ?? theirs.shapes.get(id);
    if (!shape) continue;
    shapes.set(id, withConflict(shape, { deletedBy: ours.shapes.has(id) ? "theirs" : "ours" }));
    needed.add(shape.in);
  }
}

function canHold(shape: Shape | undefined): boolean {
  return shape !== undefined && (isContainer(shape) || !isKnownKind(shape));
}

/** A container stays one if the other side has put something in it. */
function keepContainers({ shapes, ours, theirs }: Merging): void {
  for (const id of new Set([...shapes.values()].flatMap((shape) => shape.in ?? []))) {
    const container = shapes.get(id);
    const holder = [ours.shapes.get(id), theirs.shapes.get(id)].find(canHold);
    if (!container || !holder || canHold(container)) continue;
    const side = holder === ours.shapes.get(id) ? "theirs" : "ours";
    const conflict = { field: "kind", side, value: container.kind } as const;
    shapes.set(id, withConflict(withField(container, "kind", holder.kind), conflict));
  }
}

/** Takes back a move of theirs wherever containers are inside themselves, or too deep. Says whether there was one. */
function untangle({ shapes, ours }: Merging): boolean {
  const putBack = (shape: Shape): void => {
    const own = ours.shapes.get(shape.id);
    const home = own?.in === shape.in ? undefined : own;
    const moved = withField(withField(shape, "in", home?.in), "at", home?.at ?? shape.at);
    shapes.set(shape.id, withConflict(moved, { field: "in", side: "theirs", value: shape.in }));
  };
  const containerOf = (shape: Shape): Shape[] => (shape.in === undefined ? [] : [shapes.get(shape.in) ?? []].flat());
  const outermostFirst = components([...shapes.values()], containerOf);
  const rings = outermostFirst.filter(({ length }) => length > 1);
  for (const ring of rings) {
    const moved = ring.find(({ id, in: container }) => ours.shapes.has(id) && ours.shapes.get(id)?.in !== container);
    for (const shape of moved ? [moved] : ring) putBack(shape);
  }
  if (rings.length > 0) return true;
  const depths = new Map<string | undefined, number>([[undefined, -1]]);
  for (const shape of outermostFirst.flat()) depths.set(shape.id, (depths.get(shape.in) ?? 0) + 1);
  const tooDeep = [...shapes.values()].filter(({ id }) => depths.get(id) === LIMITS.depth + 1);
  for (const shape of tooDeep) putBack(shape);
  return tooDeep.length > 0;
}

export function repairStructure(merging: Merging): void {
  do restoreNeeded(merging);
  while (untangle(merging));
  keepContainers(merging);
}
