import { groupBy } from "../base/graph.ts";
import { AUTOMATIC } from "../diagram/meaning.ts";
import { ancestorsOf, type End, isContainer, type Shape } from "../diagram/model.ts";
import { type DiagramStore, EditError, sameValue } from "../diagram/store.ts";
import { type Box, bottom, centre, difference, type Point, right, shifted, storable, union } from "../geometry/box.ts";
import type { Arrangement } from "../geometry/layout.ts";
import { absoluteBox, localBox, originOf } from "../geometry/placement.ts";
import { byStacking } from "../geometry/stacking.ts";
import { PRESETS } from "../kinds/toolbox.ts";
import { isGroup } from "../kinds/traits.ts";
import { keepingBends } from "./bends.ts";
import { updateConnector } from "./connectors.ts";
import { removeSelection, type Selection } from "./remove.ts";
import { addShape, moveShapes, patched, setContainer } from "./shapes.ts";
import { frameAround, growToFit, makeRoom, outermost } from "./tree.ts";

/** Moves shapes, and the free ends of connectors. */
export function moveSelection(store: DiagramStore, selection: Selection, by: Point): void {
  const move = (): void => {
    moveShapes(store, selection.shapes, by);
    for (const id of selection.connectors) {
      const { from, to } = store.connector(id);
      updateConnector(store, id, { from: shiftedEnd(from, by), to: shiftedEnd(to, by) });
    }
  };
  keepingBends(store, [], move, selection.connectors);
}

export function shiftedEnd(end: End, by: Point): End {
  return typeof end === "string" ? end : [storable(end[0] + by.x), storable(end[1] + by.y)];
}

export function growContainersOf(store: DiagramStore, ids: readonly string[]): void {
  for (const container of new Set(ids.map((id) => store.shape(id).in))) growToFit(store, container);
}

/** Puts shapes in a new container, and returns its id. They must share a container, so that a group changes no meaning. */
export function groupShapes(
  store: DiagramStore,
  ids: readonly string[],
  label: string,
  kind = PRESETS.group.kind,
): string {
  const shapes = outermost(store, ids);
  const meaningful = new Set(shapes.map((shape) => ancestorsOf(store, shape).find((outer) => !isGroup(outer))));
  if (meaningful.size !== 1)
    throw new EditError(`Shapes from different assemblies or workflows cannot be put in one ${kind}.`);
  const containers = new Set(shapes.map((shape) => shape.in));
  const container = containers.size === 1 ? shapes[0]?.in : [...meaningful][0]?.id;
  const content = union(shapes.map((shape) => absoluteBox(store, shape)));
  const group = addShape(store, { kind, label }, frameAround(content), container);
  setContainer(store, ids, group);
  makeRoom(store, group, { ...content, ...difference(content, originOf(store, container)) });
  return group;
}

/** Removes a container and keeps its members, whose ids it returns. */
export function ungroup(store: DiagramStore, id: string): string[] {
  const members = store.membersOf(id).map((member) => member.id);
  setContainer(store, members, store.shape(id).in);
  removeSelection(store, { shapes: [id], connectors: [] });
  return members;
}

export type Restacking = "front" | "forward" | "backward" | "back";

export function restack(store: DiagramStore, ids: readonly string[], way: Restacking): void {
  const up = way === "front" || way === "forward" ? 1 : -1;
  for (const [container, shapes] of groupBy(outermost(store, ids), (shape) => shape.in)) {
    // Seen so that "up" is always towards the end of the list.
    const order = store.membersOf(container).sort((a, b) => up * byStacking(a, b));
    const moving = order.filter((shape) => shapes.includes(shape));
    const ahead = order
      .slice(order.indexOf(moving[0] ?? store.shape(ids[0] ?? "")))
      .filter((shape) => !shapes.includes(shape));
    const passed = way === "front" || way === "back" ? ahead.at(-1) : ahead[0];
    if (!passed) continue;
    // Only the shapes that move, and those that must stay ahead of them, get a new `z`.
    let z = passed.z ?? 0;
    for (const shape of [...moving, ...ahead.slice(ahead.indexOf(passed) + 1)]) {
      z = up * Math.max(up * z + 1, moving.includes(shape) ? -Infinity : up * (shape.z ?? 0));
      store.setShape(shape.id, patched(shape, { z: z || undefined }));
    }
  }
}

const EDGES = {
  left: (box: Box): Point => ({ x: box.x, y: 0 }),
  centre: (box: Box): Point => ({ x: centre(box).x, y: 0 }),
  right: (box: Box): Point => ({ x: right(box), y: 0 }),
  top: (box: Box): Point => ({ x: 0, y: box.y }),
  middle: (box: Box): Point => ({ x: 0, y: centre(box).y }),
  bottom: (box: Box): Point => ({ x: 0, y: bottom(box) }),
};
export type Alignment = keyof typeof EDGES;

export function align(store: DiagramStore, ids: readonly string[], edge: Alignment): void {
  const shapes = outermost(store, ids);
  const target = EDGES[edge](union(shapes.map((shape) => absoluteBox(store, shape))));
  for (const shape of shapes) {
    const own = EDGES[edge](absoluteBox(store, shape));
    moveShapes(store, [shape.id], shifted(target, { x: -own.x, y: -own.y }));
  }
  growContainersOf(store, ids);
}

/** Makes the gaps between shapes equal, leaving the first and the last where they are. */
export function distribute(store: DiagramStore, ids: readonly string[], axis: "x" | "y"): void {
  const size = axis === "x" ? "width" : "height";
  const items = outermost(store, ids)
    .map((shape) => ({ id: shape.id, box: absoluteBox(store, shape) }))
    .sort((a, b) => centre(a.box)[axis] - centre(b.box)[axis]);
  const all = union(items.map(({ box }) => box));
  const gap = (all[size] - items.reduce((sum, { box }) => sum + box[size], 0)) / Math.max(1, items.length - 1);
  let position = all[axis];
  for (const { id, box } of items) {
    moveShapes(store, [id], { x: 0, y: 0, [axis]: position - box[axis] });
    position += box[size] + gap;
  }
  growContainersOf(store, ids);
}

/** Applies a layout of the container `root`, passing over shapes that have gone since it was worked out. */
export function applyArrangement(store: DiagramStore, arrangement: Arrangement, root?: string): void {
  const before = root === undefined ? undefined : store.shapes.get(root);
  const placed = [...arrangement.keys()].flatMap((id) => store.shapes.get(id) ?? []);
  for (const shape of placed) store.setShape(shape.id, { ...shape, at: arrangement.get(shape.id) });
  // Bends and sides were chosen for where the shapes were. Those written for shapes that had no place yet are kept.
  const hasMoved = ({ id, at }: Shape): boolean =>
    at !== undefined && !sameValue(at.slice(0, 2), arrangement.get(id)?.slice(0, 2));
  for (const shape of placed.filter(hasMoved))
    for (const { id, labelAt } of store.connectorsAt(shape.id))
      store.setConnector(id, patched(store.connector(id), { ...AUTOMATIC, labelAt }));
  // A container that stayed where it was may have grown around new members, and into a neighbour that stayed too.
  for (const shape of placed) {
    const stayed = (): boolean => store.membersOf(shape.in).some(({ id }) => !arrangement.has(id));
    if (shape.at && shape.id !== root && isContainer(shape) && stayed()) makeRoom(store, shape.id, localBox(shape));
  }
  if (before) makeRoom(store, before.id, localBox(before));
}
