import { roleOf } from "../../common/diagram/meaning.ts";
import { type Box, bottom, distance, grown, holds, type Point, pointBox, right } from "../../common/geometry/box.ts";
import type { PlacedConnector } from "../../common/geometry/lines/router.ts";
import { isClosed, TITLE_HEIGHT } from "../../common/geometry/placement.ts";
import { isOpenContainer } from "../actions/drop-target.ts";
import { portsOf } from "./ports.ts";
import type { CanvasView } from "./view.ts";

/** In pixels, whatever the zoom. */
export const REACH = { line: 6, handle: 7, badge: 9 };

/** Which sides a resize moves: -1 for left or top, 1 for right or bottom. */
export type Sides = Point;

export type Hit =
  | { readonly type: "nothing" }
  | { readonly type: "shape" | "interior" | "port" | "badge"; readonly id: string }
  | { readonly type: "resize"; readonly id: string; readonly sides: Sides }
  | { readonly type: "connector"; readonly id: string; readonly isLabel?: boolean; readonly bend?: number }
  | { readonly type: "end"; readonly id: string; readonly end: "from" | "to" };

export function badgeCentre(box: Box): Point {
  return { x: right(box) - 3, y: box.y + 3 };
}

function handleAt(view: CanvasView, point: Point): Hit | undefined {
  const { scene, shape, connector } = view.diagram;
  const reach = REACH.handle / view.zoom;
  const line = connector && scene.connectors.get(connector.id);
  for (const [end, index] of line
    ? ([
        ["to", -1],
        ["from", 0],
      ] as const)
    : []) {
    const tip = line && scene.lineOf(line).at(index);
    if (line && tip && distance(tip, point) <= reach) return { type: "end", id: line.connector.id, end };
  }
  const bend = line ? scene.lineOf(line).findIndex((corner) => distance(corner, point) <= reach) : -1;
  if (line && bend > 0) return { type: "connector", id: line.connector.id, bend };
  for (const id of [view.hovered.value, shape?.id]) {
    const box = id === undefined ? undefined : scene.shapes.get(id)?.box;
    if (id !== undefined && box && portsOf(view, box).some((port) => distance(port, point) <= reach))
      return { type: "port", id };
  }
  const box = shape && !isClosed(shape) ? scene.shapes.get(shape.id)?.box : undefined;
  if (!shape || !box || !holds(grown(box, reach * 0.8), point) || Math.min(box.width, box.height) < 3 * reach)
    return undefined;
  const side = (value: number, low: number, high: number): number =>
    value <= low + reach * 0.6 ? -1 : value >= high - reach * 0.6 ? 1 : 0;
  const sides = { x: side(point.x, box.x, right(box)), y: side(point.y, box.y, bottom(box)) };
  return sides.x || sides.y ? { type: "resize", id: shape.id, sides } : undefined;
}

/** What is under a point, handles aside. A container is grabbed by its title or its edge. */
export function thingAt(view: CanvasView, point: Point): Hit {
  const { scene } = view.diagram;
  const reach = REACH.line / view.zoom;
  const [top] = scene.shapesAt(point);
  if (top && !isOpenContainer(top)) return { type: "shape", id: top.shape.id };
  const hasLabelHere = (placed: PlacedConnector): boolean => {
    const { label } = scene.routeOf(placed);
    return label !== undefined && holds(label.box, point);
  };
  const labelled = view.zoom < 0.2 ? undefined : scene.connectorsIn(pointBox(point)).find(hasLabelHere);
  const under = view.zoom < 0.2 ? undefined : (labelled ?? scene.connectorAt(point, reach));
  if (under) return { type: "connector", id: under.connector.id, isLabel: under === labelled };
  if (!top) return { type: "nothing" };
  const onFrame = point.y <= top.box.y + TITLE_HEIGHT || !holds(grown(top.box, -reach), point);
  return { type: onFrame ? "shape" : "interior", id: top.shape.id };
}

export function hitAt(view: CanvasView, point: Point): Hit {
  const handle = handleAt(view, point);
  if (handle) return handle;
  const reach = REACH.badge / view.zoom;
  const badged = view.diagram.scene
    .shapesIn(grown(pointBox(point), reach))
    .find(({ shape, box }) => view.problems.value.has(shape.id) && distance(badgeCentre(box), point) <= reach);
  return badged ? { type: "badge", id: badged.shape.id } : thingAt(view, point);
}

/** The connector between two steps that a step dropped at a point would split. */
export function chainAt(view: CanvasView, point: Point): string | undefined {
  const { scene, store } = view.diagram;
  return scene.connectorAt(point, 14 / view.zoom, (connector) => roleOf(store, connector) === "step")?.connector.id;
}
