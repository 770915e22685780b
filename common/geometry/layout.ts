import type { ELK } from "elkjs";
import {
  ancestorsOf,
  type Connector,
  compareText,
  isContainer,
  type Shape,
  shapeAtEnd,
  workflowOf,
} from "../diagram/model.ts";
import { contentOf } from "../diagram/pair-connectors.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import { isLinkedAssembly } from "../kinds/traits.ts";
import { type Box, bottom, difference, ORIGIN, type Point, pointBox, right, shifted, union } from "./box.ts";
import { asFlowchart, type Edge, type Placing } from "./flow/flowchart.ts";
import { captionOf } from "./lettering.ts";
import { CONTENT_ORIGIN, GRID, isClosed, localBox, PADDING, storedBox, toAt, toGrid } from "./placement.ts";

export type LayoutEngine = Pick<ELK, "layout">;
/** New boxes, within their containers, by shape id. */
export type Arrangement = Map<string, NonNullable<Shape["at"]>>;

const GAP = 56;
/** Above this many siblings, a layered layout is slow and no easier to read than rows. */
const MOST_FOR_LAYERS = 200;
const MOST_FOR_FLOWCHART = 1000;

/** The connectors among some siblings, counting those of their members as their own. */
function edgesAmong(store: DiagramStore, siblings: ReadonlySet<string>): Edge[] {
  const sibling = (shape: Shape | undefined): string | undefined =>
    shape && [shape, ...ancestorsOf(store, shape)].find(({ id }) => siblings.has(id))?.id;
  const edges = new Map<Connector, Edge>();
  const within = [...siblings];
  for (const id of within) {
    for (const member of store.membersOf(id)) within.push(member.id);
    for (const connector of store.connectorsAt(id)) {
      const [from, to] = [sibling(shapeAtEnd(store, connector.from)), sibling(shapeAtEnd(store, connector.to))];
      const isLoop = connector.from === from && connector.to === to;
      if (from !== undefined && to !== undefined && (from !== to || isLoop))
        edges.set(connector, { from, to, connector });
    }
  }
  const keyed = [...edges.values()].map((edge) => ({
    edge,
    key: JSON.stringify([edge.from, edge.to]) + contentOf(edge.connector),
  }));
  return keyed.sort((a, b) => compareText(a.key, b.key)).map(({ edge }) => edge);
}

function inRows(boxes: ReadonlyMap<string, Box>): Map<string, Point> {
  const area = [...boxes.values()].reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const points = new Map<string, Point>();
  let [x, y, rowHeight] = [0, 0, 0];
  for (const [id, { width, height }] of boxes) {
    if (x > 0 && x + width > Math.sqrt(area * 1.6)) [x, y, rowHeight] = [0, y + rowHeight + GAP, 0];
    points.set(id, { x: toGrid(x), y: toGrid(y) });
    [x, rowHeight] = [x + width + GAP, Math.max(rowHeight, height)];
  }
  return points;
}

async function inLayers(
  boxes: ReadonlyMap<string, Box>,
  edges: readonly Edge[],
  gap: number,
  direction: "RIGHT" | "DOWN",
  engine: LayoutEngine,
): Promise<Map<string, Point>> {
  const ids = [...boxes.keys()];
  const node = (id: string): string => `n${ids.indexOf(id)}`;
  const { children = [] } = await engine.layout({
    id: "root",
    layoutOptions: {
      "elk.algorithm": "layered",
      "elk.direction": direction,
      "elk.padding": "[top=0,left=0,bottom=0,right=0]",
      "elk.spacing.nodeNode": "40",
      "elk.spacing.componentComponent": "40",
      "elk.layered.spacing.nodeNodeBetweenLayers": String(gap),
      "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
      "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
    },
    children: ids.map((id) => ({ id: node(id), width: boxes.get(id)?.width, height: boxes.get(id)?.height })),
    edges: edges.map(({ from, to }, index) => ({ id: `e${index}`, sources: [node(from)], targets: [node(to)] })),
  });
  return new Map(children.map(({ id, x = 0, y = 0 }) => [ids[Number(id.slice(1))] ?? "", { x, y }]));
}

/** Steps as a flowchart, with whatever no connector ties to them in rows below it. */
function inWorkflow(store: DiagramStore, members: readonly Shape[], edges: readonly Edge[]): Placing {
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const { points, corner = ORIGIN } = asFlowchart(
    store,
    members.filter(({ id }) => linked.has(id)),
    edges,
  );
  const others = new Map(members.filter(({ id }) => !linked.has(id)).map((shape) => [shape.id, localBox(shape)]));
  for (const [id, point] of inRows(others)) points.set(id, shifted(point, { x: 0, y: corner.y + GAP }));
  return { points, corner };
}

async function placingOf(
  store: DiagramStore,
  members: readonly Shape[],
  engine: () => Promise<LayoutEngine>,
): Promise<Placing> {
  const boxes = new Map(members.map((shape) => [shape.id, localBox(shape)]));
  const areSteps = members.some((shape) => workflowOf(store, shape));
  const edges =
    members.length > (areSteps ? MOST_FOR_FLOWCHART : MOST_FOR_LAYERS) ? [] : edgesAmong(store, new Set(boxes.keys()));
  if (edges.length === 0) return { points: inRows(boxes) };
  if (areSteps) return inWorkflow(store, members, edges);
  const gap = edges.reduce(
    (most, { connector }) => Math.max(most, 32 + (captionOf(store, connector)?.width ?? 0)),
    GAP + 16,
  );
  const distinct = new Map(
    edges.filter(({ from, to }) => from !== to).map((edge) => [JSON.stringify([edge.from, edge.to]), edge]),
  );
  // An architecture reads from its entry at the top down to what everything rests on.
  const direction = members.every(isLinkedAssembly) ? "DOWN" : "RIGHT";
  const points = await inLayers(boxes, [...distinct.values()], gap, direction, await engine());
  // Middles go on the grid, not corners, so that shapes of different heights stay in line.
  for (const [id, { x, y }] of points) {
    const half = (boxes.get(id)?.height ?? 0) / 2;
    points.set(id, { x: toGrid(x), y: toGrid(y + half) - half });
  }
  const { y: top } = union([...points.values()].map(pointBox));
  return { points: new Map([...points].map(([id, point]) => [id, difference(point, { x: 0, y: top })])) };
}

/**
 * Places the shapes under `root` that `moves` picks, innermost containers first, below whatever stays.
 * The engine is asked for only if some connector outside the workflows needs following. `report` hears of the part that is done, and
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
    const staying = members.filter((shape) => !moves(shape)).map((shape) => localBox(current(shape)));
    const { points, corner: far } = await placingOf(store, members.filter(moves).map(current), engine);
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
      if (point) result.set(shape.id, toAt({ ...storedBox(current(shape)), ...shifted(point, corner) }));
    }
    if (!container || !members.some(({ id }) => result.has(id))) return;
    const lines = far ? [pointBox(shifted(far, corner))] : [];
    const content = union([...members.map((shape) => localBox(current(shape))), ...lines]);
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
