import { ancestorsOf, containerOf, isContainer, type Shape } from "../diagram/model.ts";
import { LIMITS } from "../diagram/schema.ts";
import { type DiagramStore, withMembers } from "../diagram/store.ts";
import { type Box, bottom, overlaps, type Point, right, type Size, shifted, union } from "../geometry/box.ts";
import {
  absoluteBox,
  CONTENT_ORIGIN,
  isClosed,
  localBox,
  originOf,
  PADDING,
  storedBox,
  toAt,
} from "../geometry/placement.ts";
import { isAssembly, isGroup, isLinkedAssembly } from "../kinds/traits.ts";
import { keepingBends } from "./bends.ts";

/** The given shapes, less those that are inside another of them. Ids of anything else are passed over. */
export function outermost(store: DiagramStore, ids: Iterable<string>): Shape[] {
  const chosen = new Set(ids);
  return [...chosen]
    .flatMap((id) => store.shapes.get(id) ?? [])
    .filter((shape) => !ancestorsOf(store, shape).some(({ id }) => chosen.has(id)));
}

/** What must be known of some shapes to say where they may go. */
export interface Newcomers {
  readonly ids: ReadonlySet<string>;
  readonly hasAssembly: boolean;
  /** How many levels of members they have. */
  readonly height: number;
}

export function newcomersOf(store: DiagramStore, shapes: readonly Shape[]): Newcomers {
  const ids = withMembers(
    store,
    shapes.map(({ id }) => id),
  );
  let height = -1;
  for (let level = shapes; level.length > 0; level = level.flatMap(({ id }) => store.membersOf(id))) height++;
  return { ids, height, hasAssembly: [...ids].some((id) => isAssembly(store.shape(id))) };
}

export function newcomerOfKind(kind: string): Newcomers {
  return { ids: new Set(), hasAssembly: isAssembly({ kind }), height: 0 };
}

/** Why a container cannot take some shapes, if it cannot. */
export function refusal(store: DiagramStore, container: Shape, newcomers: Newcomers): string | undefined {
  const chain = [container, ...ancestorsOf(store, container)];
  if (!isContainer(container)) return "Only an assembly, a workflow or a group can hold shapes.";
  if (isAssembly(container) && container.source !== undefined)
    return `That assembly's shapes live in ${container.source}.`;
  if (isLinkedAssembly(container)) return "That assembly's members are its files.";
  if (newcomers.ids.has(container.id)) return "A container cannot go inside itself.";
  if (newcomers.hasAssembly && chain.some((outer) => !isGroup(outer)))
    return "An assembly cannot go inside an assembly or a workflow.";
  return chain.length + newcomers.height > LIMITS.depth ? `Containers nest at most ${LIMITS.depth} deep.` : undefined;
}

/** The innermost container, from the given shape outwards, that can take some shapes. */
export function nearestHome(store: DiagramStore, shape: Shape | undefined, newcomers: Newcomers): string | undefined {
  return shape && [shape, ...ancestorsOf(store, shape)].find((container) => !refusal(store, container, newcomers))?.id;
}

/** Sets a container's box while its members stay where they are on the canvas. */
export function reframe(store: DiagramStore, container: Shape, box: Box): void {
  const [at, old] = [toAt(box), storedBox(container)];
  const back = { x: old.x - at[0], y: old.y - at[1] };
  const isShifted = (back.x !== 0 || back.y !== 0) && !isClosed(container);
  const members = isShifted ? store.membersOf(container.id) : [];
  keepingBends(
    store,
    members.map(({ id }) => id),
    () => {
      store.setShape(container.id, { ...container, at });
      for (const member of members)
        store.setShape(member.id, { ...member, at: toAt(shifted(storedBox(member), back)) });
    },
  );
}

/** The box that a container needs around some content. */
export function frameAround(content: Box): Box {
  const [x, y] = [content.x - CONTENT_ORIGIN.x, content.y - CONTENT_ORIGIN.y];
  return { x, y, width: right(content) + PADDING - x, height: bottom(content) + PADDING - y };
}

/** Moves the siblings that a box has grown into out of its way, and in turn those that they meet. */
function pushAside(store: DiagramStore, shape: Shape, before: Box): void {
  const moves = [{ id: shape.id, before, after: localBox(shape) }];
  for (const move of moves) {
    for (const sibling of store.membersOf(shape.in)) {
      const box = localBox(sibling);
      if (moves.some(({ id }) => id === sibling.id) || overlaps(box, move.before) || !overlaps(box, move.after))
        continue;
      const { before: old, after } = move;
      const by =
        box.x >= right(old)
          ? { x: right(after) - right(old), y: 0 }
          : box.y >= bottom(old)
            ? { x: 0, y: bottom(after) - bottom(old) }
            : right(box) <= old.x
              ? { x: after.x - old.x, y: 0 }
              : { x: 0, y: after.y - old.y };
      store.setShape(sibling.id, { ...sibling, at: toAt(shifted(storedBox(sibling), by)) });
      moves.push({ id: sibling.id, before: box, after: shifted(box, by) });
    }
  }
}

/** Makes room after a shape has grown from the box `before`: its siblings give way and its containers grow. */
export function makeRoom(store: DiagramStore, id: string, before: Box): void {
  const shape = store.shape(id);
  keepingBends(
    store,
    store.membersOf(shape.in).map((sibling) => sibling.id),
    () => pushAside(store, shape, before),
  );
  growToFit(store, store.shape(id).in);
}

/** Grows a container, and those around it, where members stick out. */
export function growToFit(store: DiagramStore, id: string | undefined): void {
  if (id === undefined) return;
  const container = store.shape(id);
  const box = storedBox(container);
  const content = shifted(union(store.membersOf(id).map(localBox)), box);
  const frame = frameAround(content);
  // Only a side that a member crosses moves, so a snug fit by hand is left alone.
  const [x, y] = [content.x < box.x ? frame.x : box.x, content.y < box.y + CONTENT_ORIGIN.y / 2 ? frame.y : box.y];
  const maxX = right(content) > right(box) - 4 ? right(frame) : right(box);
  const maxY = bottom(content) > bottom(box) - 4 ? bottom(frame) : bottom(box);
  if (store.membersOf(id).length === 0 || (x === box.x && y === box.y && maxX === right(box) && maxY === bottom(box)))
    return;
  const isHidden = isClosed(container);
  if (isHidden) store.setShape(id, { ...container, at: toAt({ ...box, width: maxX - box.x, height: maxY - box.y }) });
  else reframe(store, container, { x, y, width: maxX - x, height: maxY - y });
  if (!isHidden) makeRoom(store, id, box);
}

/** A place on the canvas, in a container, that overlaps none of its members: the first from `wanted` in the direction of `step`. */
export function freeSpot(
  store: DiagramStore,
  container: string | undefined,
  size: Size,
  wanted?: Point,
  step: "down" | "right" = "down",
): Box {
  const origin = originOf(store, container);
  const others = store.membersOf(container).map((member) => shifted(localBox(member), origin));
  let box = { ...size, ...(wanted ? { x: wanted.x, y: wanted.y } : shifted(CONTENT_ORIGIN, origin)) };
  for (
    let hit = others.find((other) => overlaps(other, box));
    hit;
    hit = others.find((other) => overlaps(other, box))
  ) {
    box = step === "down" ? { ...box, y: bottom(hit) + PADDING } : { ...box, x: right(hit) + PADDING };
  }
  return box;
}

export function besideShape(store: DiagramStore, shape: Shape, size: Size, gap = 56): Box {
  const box = absoluteBox(store, shape);
  return freeSpot(store, containerOf(store, shape)?.id, size, {
    x: right(box) + gap,
    y: box.y + (Math.min(box.height, 160) - size.height) / 2,
  });
}
