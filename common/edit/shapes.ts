import { linkedFile } from "../diagram/linked-code.ts";
import { isContainer, type Shape, workflowOf } from "../diagram/model.ts";
import { LIMITS, type ShapeFields } from "../diagram/schema.ts";
import { type DiagramStore, EditError, withMembers } from "../diagram/store.ts";
import { type Box, bottom, difference, overlaps, type Point, right, shifted, union } from "../geometry/box.ts";
import {
  absoluteBox,
  isClosed,
  localBox,
  noteHeight,
  originOf,
  SMALLEST,
  storedBox,
  TITLE_HEIGHT,
  toAt,
} from "../geometry/placement.ts";
import type { ShapeRecord } from "../kinds/shape.ts";
import { DEFAULT_KIND } from "../kinds/shape.ts";
import { isAssembly, isText } from "../kinds/traits.ts";
import { keepingBends } from "./bends.ts";
import { newIds } from "./ids.ts";
import { refreshSkeletons } from "./skeleton.ts";
import {
  freeSpot,
  growToFit,
  makeRoom,
  type Newcomers,
  newcomerOfKind,
  newcomersOf,
  outermost,
  reframe,
  refusal,
} from "./tree.ts";

export type ShapePatch = Omit<ShapeFields, "in" | "at">;

/** A record with a patch laid over it; `undefined` removes a field. */
export function patched<Item extends object>(item: Item, patch: Partial<Item>): Item {
  return Object.fromEntries(Object.entries({ ...item, ...patch }).filter(([, value]) => value !== undefined)) as Item;
}

export function checkRoom(store: DiagramStore, container: string | undefined, newcomers: Newcomers, added = 0): void {
  const why = container === undefined ? undefined : refusal(store, store.shape(container), newcomers);
  if (why) throw new EditError(why);
  if (store.shapes.size + added > LIMITS.shapes) throw new EditError("A diagram holds at most 100,000 shapes.");
}

/** Puts shapes in front of any sibling that they overlap. Elsewhere stacking cannot be seen, and is left out of the file. */
export function raiseOverSiblings(store: DiagramStore, ids: readonly string[]): void {
  const raised = new Set(ids);
  const shapes = ids.map((id) => store.shape(id));
  const area = union(shapes.map(localBox));
  const under = store
    .membersOf(shapes[0]?.in)
    .filter((other) => !raised.has(other.id) && overlaps(localBox(other), area));
  const top = under.reduce((most, { z = 0 }) => Math.max(most, z), -Infinity);
  const lift = top + 1 - shapes.reduce((least, { z = 0 }) => Math.min(least, z), Infinity);
  if (lift > 0)
    for (const shape of shapes) store.setShape(shape.id, patched(shape, { z: (shape.z ?? 0) + lift || undefined }));
}

/** Adds a shape at a box on the canvas, and returns its id. */
export function addShape(store: DiagramStore, fields: ShapePatch, box: Box, container?: string): string {
  const kind = fields.kind ?? DEFAULT_KIND;
  checkRoom(store, container, newcomerOfKind(kind), 1);
  const [id = ""] = newIds(store, [isText({ kind }) ? kind : (fields.label ?? kind)]);
  const at = toAt({ ...box, ...difference(box, originOf(store, container)) });
  store.setShape(id, patched<ShapeRecord>({ id, kind }, { ...fields, kind, in: container, at }));
  raiseOverSiblings(store, [id]);
  growToFit(store, container);
  return id;
}

/** A shape's new kind must suit both what it is in and what it holds. */
function checkKind(store: DiagramStore, shape: Shape): void {
  const members = store.membersOf(shape.id);
  if (!isContainer(shape) && members.length > 0) throw new EditError("Move the container's shapes out first.");
  if (isAssembly(shape)) checkRoom(store, shape.in, newcomerOfKind(shape.kind));
  const why = members.length > 0 && refusal(store, shape, newcomersOf(store, members));
  if (why) throw new EditError(why);
}

/** A shape that leaves one file for another leaves that file's text too. */
function relinking(shape: Shape, patch: ShapePatch): Partial<ShapeRecord> {
  if (!("file" in patch)) return {};
  const unknown = shape.unknown?.filter(([name]) => name !== "file");
  const isLeaving = linkedFile(shape) !== undefined && patch.file !== undefined && patch.file !== shape.file;
  return { unknown: unknown?.length ? unknown : undefined, ...(isLeaving && { code: undefined }) };
}

/** Shapes that link one file have one text. */
export function setLinkedCode(store: DiagramStore, file: string, code: string | undefined): void {
  for (const shape of store.shapes.values())
    if (linkedFile(shape) === file && shape.code !== code) store.setShape(shape.id, patched(shape, { code }));
}

export function updateShape(store: DiagramStore, id: string, patch: ShapePatch): void {
  const shape: ShapeRecord = store.shape(id);
  const next = patched<ShapeRecord>(shape, { ...relinking(shape, patch), ...patch });
  if (next.kind !== shape.kind) checkKind(store, next);
  store.setShape(id, { ...next, kind: next.kind ?? DEFAULT_KIND });
  const file = linkedFile(next);
  if (file !== undefined && next.code !== undefined && next.code !== shape.code) setLinkedCode(store, file, next.code);
  if (
    next.label !== shape.label ||
    next.packet !== shape.packet ||
    next.look !== shape.look ||
    next.language !== shape.language
  )
    refreshSkeletons(store, [id]);
  if (isClosed(shape) && !isClosed(next)) makeRoom(store, id, localBox(shape));
}

/** Moves shapes without changing what they are in. */
export function moveShapes(store: DiagramStore, ids: Iterable<string>, by: Point): void {
  const shapes = outermost(store, ids);
  keepingBends(
    store,
    shapes.map(({ id }) => id),
    () => {
      for (const shape of shapes) store.setShape(shape.id, { ...shape, at: toAt(shifted(storedBox(shape), by)) });
    },
  );
}

/** Makes shapes members of a container, or of none, without moving them on the canvas. */
export function setContainer(store: DiagramStore, ids: Iterable<string>, container: string | undefined): void {
  const shapes = outermost(store, ids);
  checkRoom(store, container, newcomersOf(store, shapes));
  const arrivals = shapes.filter((shape) => shape.in !== container);
  keepingBends(
    store,
    arrivals.map(({ id }) => id),
    () => {
      for (const shape of arrivals) {
        const corner = difference(absoluteBox(store, shape), originOf(store, container));
        store.setShape(shape.id, patched(shape, { in: container, at: toAt({ ...storedBox(shape), ...corner }) }));
      }
    },
  );
  refreshSkeletons(
    store,
    arrivals.map(({ id }) => id),
  );
  raiseOverSiblings(
    store,
    shapes.map(({ id }) => id),
  );
  growToFit(store, container);
}

/** Gives a shape a new box on the canvas. A container keeps its members where they are, and stays around them. */
export function resizeShape(store: DiagramStore, id: string, wanted: Box): void {
  const shape = store.shape(id);
  let box = {
    ...difference(wanted, originOf(store, shape.in)),
    width: Math.max(wanted.width, SMALLEST.width),
    height: Math.max(wanted.height, SMALLEST.height),
  };
  const members = isClosed(shape)
    ? []
    : store.membersOf(id).map((member) => shifted(localBox(member), storedBox(shape)));
  if (members.length > 0) {
    const content = union(members);
    const [x, y] = [content.x - 8, content.y - TITLE_HEIGHT - 8];
    box = union([box, { x, y, width: right(content) + 8 - x, height: bottom(content) + 8 - y }]);
  }
  reframe(store, shape, box);
  growToFit(store, shape.in);
}

/** Sets a label. A note grows to hold its text. */
export function relabel(store: DiagramStore, id: string, label: string): void {
  updateShape(store, id, { label });
  const shape = store.shape(id);
  if (!isText(shape)) return;
  const box = absoluteBox(store, shape);
  resizeShape(store, id, { ...box, height: Math.max(box.height, noteHeight(label, box.width)) });
}

/** Makes shapes members of a container, and carries them to a free place in it. */
export function moveInto(store: DiagramStore, ids: readonly string[], container: string | undefined): void {
  const shapes = outermost(store, ids).filter((shape) => shape.in !== container);
  const box = union(shapes.map((shape) => absoluteBox(store, shape)));
  const spot = freeSpot(
    store,
    container,
    { width: box.width, height: box.height },
    container === undefined ? box : undefined,
  );
  const moving = shapes.map(({ id }) => id);
  moveShapes(store, moving, difference(spot, box));
  setContainer(store, moving, container);
}

/** Marks a step as its workflow's first, taking the mark from any other, or unmarks it. */
export function setStart(store: DiagramStore, id: string, start: boolean): void {
  const workflow = workflowOf(store, store.shape(id));
  for (const other of start && workflow ? withMembers(store, [workflow.id]) : []) {
    if (workflowOf(store, store.shape(other)) === workflow) updateShape(store, other, { start: undefined });
  }
  updateShape(store, id, { start: start || undefined });
}
