import type { ELK } from "elkjs";
import { ancestorsOf, compareText, isContainer, type Shape, shapeAtEnd } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../edit/tree.ts";
import { type Box, bottom, ORIGIN, type Point, right, shifted, union } from "./box.ts";
import { CONTENT_ORIGIN, GRID, isClosed, localBox, PADDING, storedBox, toAt, toGrid } from "./placement.ts";

export type LayoutEngine = Pick<ELK, "layout">;
/** New boxes, within their containers, by shape id. */
export type Arrangement = Map<string, NonNullable<Shape["at"]>>;

const GAP = 56;
/** Above this many siblings, a layered layout is slow and no easier to read than rows. */
const MOST_FOR_LAYERS = 200;

/** The connectors among some siblings, counting those of their members as their own. */
function edgesAmong(store: DiagramStore, siblings: ReadonlySet<string>): [string, string][] {
  const sibling = (shape: Shape | undefined): string | undefined =>
    shape && [shape, ...ancestorsOf(store, shape)].find(({ id }) => siblings.has(id))?.id;
  const edges = new Map<string, [string, string]>();
  const within = [...siblings];
  for (const id of within) {
    for (const member of store.membersOf(id)) within.push(member.id);
    for (const connector of store.connectorsAt(id)) {
      const [from, to] = [sibling(shapeAtEnd(store, connector.from)), sibling(shapeAtEnd(store, connector.to))];
      if (from !== undefined && to !== undefined && from !== to) edges.set(JSON.stringify([from, to]), [from, to]);
    }
  }
  return [...edges].sort(([a], [b]) => compareText(a, b)).map(([, edge]) => edge);
}

function inRows(boxes: ReadonlyMap<string, Box>): Map<string, Point> {
  const area = [...boxes.values()].reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const points = new Map<string, Point>();
  let [x, y, rowHeight] = [0, 0, 0];
  for (const [id, { width, height }] of boxes) {
    if (x > 0 && x + width > Math.sqrt(area * 1.6)) [x, y, rowHeight] = [0, y + rowHeight + GAP, 0];
    points.set(id, { x, y });
    [x, rowHeight] = [x + width + GAP, Math.max(rowHeight, height)];
  }
  return points;
}

async function inLayers(
  boxes: ReadonlyMap<string, Box>,
  edges: [string, string][],
  first: string | undefined,
  engine: LayoutEngine,
): Promise<Map<string, Point>> {
  const ids = [...boxes.keys()];
  const node = (id: string): string => `n${ids.indexOf(id)}`;
  const { children = [] } = await engine.layout({
    id: "root",
    layoutOptions: {
      "elk.algorithm": "layered",
      "elk.direction": "RIGHT",
      "elk.padding": "[top=0,left=0,bottom=0,right=0]",
      "elk.spacing.nodeNode": "40",
      "elk.spacing.componentComponent": "40",
      "elk.layered.spacing.nodeNodeBetweenLayers": String(GAP + 16),
      "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
      "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    },
    children: ids
      .toSorted((a, b) => Number(b === first) - Number(a === first))
      .map((id) => ({ id: node(id), width: boxes.get(id)?.width, height: boxes.get(id)?.height })),
    edges: edges.map(([from, to], index) => ({ id: `e${index}`, sources: [node(from)], targets: [node(to)] })),
  });
  return new Map(children.map(({ id, x = 0, y = 0 }) => [ids[Number(id.slice(1))] ?? "", { x, y }]));
}

/**
 * Places the shapes under `root` that `moves` picks, innermost containers first, below whatever stays.
 * The engine is asked for only if some connector needs following. `report` hears of the part that is done, and
 * stops the work if it throws.
 */
export async function arrange(
  store: DiagramStore,
  root: string | undefined,
  moves: (shape: Shape) => boolean,
  engine: () => Promise<LayoutEngine>,
  report?: (done: number) => void,
): Promise<Arrangement> {
  const total = root === undefined ? store.shapes.size : withMembers(store, [root]).size;
  let done = 0;
  const result: Arrangement = new Map();
  const current = (shape: Shape): Shape => ({ ...shape, at: result.get(shape.id) ?? shape.at });

  const arrangeMembers = async (container: Shape | undefined): Promise<void> => {
    const members = store.membersOf(container?.id).sort((a, b) => compareText(a.id, b.id));
    for (const member of members) if (isContainer(member)) await arrangeMembers(member);
    const moving = new Map(members.filter(moves).map((shape) => [shape.id, localBox(current(shape))]));
    const staying = members.filter((shape) => !moving.has(shape.id)).map((shape) => localBox(current(shape)));
    const edges = moving.size > MOST_FOR_LAYERS ? [] : edgesAmong(store, new Set(moving.keys()));
    const points =
      edges.length > 0
        ? await inLayers(moving, edges, members.find(({ start }) => start)?.id, await engine())
        : inRows(moving);
    done += members.length;
    report?.(done / Math.max(1, total));
    const corner =
      staying.length > 0
        ? { x: union(staying).x, y: bottom(union(staying)) + GAP }
        : container
          ? CONTENT_ORIGIN
          : ORIGIN;
    for (const shape of members) {
      const point = points.get(shape.id);
      if (point)
        result.set(
          shape.id,
          toAt({ ...storedBox(current(shape)), ...shifted({ x: toGrid(point.x), y: toGrid(point.y) }, corner) }),
        );
    }
    if (!container || !members.some(({ id }) => result.has(id))) return;
    const content = union(members.map((shape) => localBox(current(shape))));
    const old = storedBox(container);
    const least =
      staying.length > 0 || (isClosed(container) && !moves(container)) ? old : { width: 28 * GRID, height: 0 };
    result.set(
      container.id,
      toAt({
        ...old,
        width: Math.max(least.width, right(content) + PADDING),
        height: Math.max(least.height, bottom(content) + PADDING),
      }),
    );
  };

  await arrangeMembers(root === undefined ? undefined : store.shape(root));
  return result;
}
