import { ancestorsOf, type End, shapeAtEnd, workflowOf } from "../../../common/diagram/model.ts";
import { connect, updateConnector } from "../../../common/edit/connectors.ts";
import {
  type Box,
  centredAt,
  distance,
  grown,
  holds,
  type Point,
  pointBox,
  shifted,
} from "../../../common/geometry/box.ts";
import { type Side, sideAt, type Terminal } from "../../../common/geometry/outline.ts";
import { defaultSize, toGrid } from "../../../common/geometry/placement.ts";
import { elbowRoute } from "../../../common/geometry/routing.ts";
import { lookOf } from "../../../common/geometry/scene.ts";
import { PRESETS } from "../../../common/kinds/toolbox.ts";
import { leadsToStep } from "../../../common/kinds/traits.ts";
import { addConnected } from "../../actions/add-connected.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, snapped } from "./gesture.ts";

/** How near an edge an end is fixed to that side. */
const SIDE_PIXELS = 14;

/** What a connector whose other end is `other` would attach to. The containers around that end count as empty space. */
function endAt(view: CanvasView, point: Point, other: End): End {
  const { scene, store } = view.diagram;
  const fixed = shapeAtEnd(store, other);
  const [top] = scene.shapesAt(point);
  const isAround = top && fixed && ancestorsOf(store, fixed).includes(top.shape);
  return top && !isAround ? top.shape.id : [toGrid(point.x) + 0, toGrid(point.y) + 0];
}

function terminalOf(view: CanvasView, end: End): Terminal {
  const placed = typeof end === "string" ? view.diagram.scene.shapes.get(end) : undefined;
  if (placed) return { box: placed.box, look: lookOf(placed.shape) };
  return { box: pointBox(typeof end === "string" ? { x: 0, y: 0 } : { x: end[0], y: end[1] }) };
}

/** Draws a connector. From a shape to empty space, it asks what to add there. */
export function drawConnector(view: CanvasView, from: End, start: Point): Gesture {
  const { diagram } = view;
  const source = shapeAtEnd(diagram.store, from);
  const isStep = source && leadsToStep(source) && workflowOf(diagram.store, source);
  // The connector tool is for lines, and leaves their ends loose.
  const addsShape = isStep || (source && !view.app.navigation.connecting.value);
  let [to, ghost, furthest]: [End, Box | undefined, number] = [from, undefined, 0];
  return {
    move(input): void {
      to = endAt(view, input.point, from);
      furthest = Math.max(
        furthest,
        typeof to === "string" && to === from ? 0 : distance(start, input.point) * view.zoom,
      );
      const box = centredAt(input.point, defaultSize(PRESETS.step));
      const snap = addsShape && typeof to !== "string" ? snapped(view, box, input) : undefined;
      ghost = snap && shifted(box, snap.shift);
      const line = elbowRoute(terminalOf(view, from), ghost ? { box: ghost } : terminalOf(view, to));
      view.hints.value = {
        line,
        ghost,
        guides: snap?.guides,
        target: typeof to === "string" ? to : undefined,
        busy: true,
      };
    },
    finish(): void {
      view.app.navigation.connecting.value = false;
      // A short drag, or one that comes back without having gone far, is a change of mind.
      if (furthest < (to === from ? 48 : typeof to === "string" ? 0 : 20)) return;
      if (ghost && source) {
        const [box, { left, top }] = [ghost, view.element.getBoundingClientRect()];
        const { x, y } = view.toPixels(box);
        const { line } = view.hints.value;
        // The arrow stays in sight while the choice is made, though the drag's end takes its hints away.
        queueMicrotask(() => {
          view.hints.value = { line, busy: true };
        });
        view.app.overlays.attempt(() =>
          addConnected(view.app, diagram, source, box, { x: left + x, y: top + y }).finally(() => {
            view.hints.value = {};
          }),
        );
        return;
      }
      const id = diagram.edit((store) => connect(store, from, to));
      if (id !== undefined) diagram.select([], [id]);
    },
  };
}

/** The shape and the side that an end would be fixed to: one whose edge, or the dot before it, is under the pointer. */
function sideUnder(view: CanvasView, point: Point, other: End): { id: string; side: Side } | undefined {
  const { scene, store } = view.diagram;
  const fixed = shapeAtEnd(store, other);
  const around = fixed ? ancestorsOf(store, fixed) : [];
  const reach = SIDE_PIXELS / view.zoom;
  for (const { shape, box } of scene.shapesIn(grown(pointBox(point), reach)).reverse()) {
    const isInside = holds(box, point);
    const side = sideAt(box, point, isInside ? Math.min(reach, box.width / 4, box.height / 4) : reach);
    if (side && !around.includes(shape)) return { id: shape.id, side };
    if (isInside) break;
  }
  return undefined;
}

/** Drags one end of a connector to a side of a shape, to a shape's middle for any side, or to empty space. */
export function reattach(view: CanvasView, id: string, end: "from" | "to"): Gesture {
  const { diagram } = view;
  const before = diagram.store.connector(id);
  const [other, sideField] = end === "from" ? ([before.to, "fromSide"] as const) : ([before.from, "toSide"] as const);
  const draft = diagram.begin();
  return {
    move({ point }): void {
      const { id: target = endAt(view, point, other), side } = sideUnder(view, point, other) ?? {};
      const bends = side === before[sideField] ? {} : { via: undefined };
      draft.update((store) => updateConnector(store, id, { [end]: target, [sideField]: side, ...bends }));
      view.hints.value = { target: typeof target === "string" ? target : undefined, side: side ?? "any", busy: true };
    },
    finish: draft.commit,
    cancel: draft.cancel,
  };
}
