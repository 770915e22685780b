import { type Connector, type Shape, workflowOf } from "../../diagram/model.ts";
import { DiagramStore } from "../../diagram/store.ts";
import { isMarkedStart } from "../../kinds/traits.ts";
import { type Box, difference, grown, type Point, pointBox, shifted, union } from "../box.ts";
import { badgesOf, captionOf } from "../lettering.ts";
import { localBox, toAt, toGrid } from "../placement.ts";
import { Scene } from "../scene.ts";
import { fold } from "./fold.ts";
import { assignLanes, type Link } from "./lanes.ts";

/** A connector, with the two siblings that are or hold its ends. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly connector: Connector;
}

/** Where some siblings go, from the top left corner of the room that they need. */
export interface Placing {
  readonly points: Map<string, Point>;
  /** The far corner of that room, if lines need more of it than the shapes. */
  readonly corner?: Point;
}

/** Above this many steps, finding the room that their lines need would make layout slow. */
const MOST_TO_ROUTE = 120;

function usualnessOf({ when, if: condition, max }: Connector): number {
  if (when === false || max !== undefined) return 0;
  return when === true ? 1 : when !== undefined || condition !== undefined ? 0.75 : 0.5;
}

/** What the lines among some shapes, their labels and the shapes' badges cover when nothing hems them in. */
function roomForLines(
  store: DiagramStore,
  shapes: readonly Shape[],
  boxes: ReadonlyMap<string, Box>,
  edges: readonly Edge[],
): Box[] {
  const trial = new DiagramStore();
  // As the page, the workflow gives the steps their badges and stays out of the way.
  const page = shapes[0] && workflowOf(store, shapes[0]);
  if (page) trial.setShape(page.id, { ...page, in: undefined, at: [0, 0, 0, 0] });
  for (const shape of shapes)
    trial.setShape(shape.id, { ...shape, in: page?.id, at: toAt(boxes.get(shape.id) ?? localBox(shape)) });
  for (const { from, to, connector } of edges)
    trial.setConnector(connector.id, {
      ...connector,
      from,
      to,
      fromSide: undefined,
      toSide: undefined,
      via: undefined,
    });
  const scene = new Scene(trial, page?.id);
  const routes = [...scene.connectors.values()].map((placed) => scene.routeOf(placed));
  return [
    ...routes.flatMap(({ line }) => line.slice(1, -1).map(pointBox)),
    ...routes.flatMap(({ label }) => (label ? grown(label.box, -4) : [])),
    ...scene.stacked.flatMap(({ shape, box }) =>
      badgesOf(trial, shape, box).map((badge) => grown(shifted(badge.box, box), -4)),
    ),
  ];
}

/** Lays steps out as a flowchart. Each of them has one of the `edges`. */
export function asFlowchart(store: DiagramStore, steps: readonly Shape[], edges: readonly Edge[]): Placing {
  const links = edges
    .filter(({ from, to }) => from !== to)
    .map(
      ({ from, to, connector }): Link => ({
        from,
        to,
        isError: Boolean(connector.onError),
        usualness: usualnessOf(connector),
        label: captionOf(store, connector),
      }),
    );
  const ids = steps.map(({ id }) => id);
  const lanes = assignLanes(ids, links, steps.find(isMarkedStart)?.id);
  const boxes = fold(new Map(steps.map((step) => [step.id, localBox(step)])), lanes, links);
  const own = union(boxes.values());
  const room = union([own, ...(steps.length > MOST_TO_ROUTE ? [] : roomForLines(store, steps, boxes, edges))]);
  const origin = { x: own.x - toGrid(own.x - room.x), y: own.y - toGrid(own.y - room.y) };
  return {
    points: new Map([...boxes].map(([id, box]) => [id, difference(box, origin)])),
    corner: { x: toGrid(room.x + room.width - origin.x), y: toGrid(room.y + room.height - origin.y) },
  };
}
