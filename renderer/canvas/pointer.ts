import { ancestorsOf, type End } from "../../common/diagram/model.ts";
import { difference, grown, holds, type Point } from "../../common/geometry/box.ts";
import { stretchNearest } from "../../common/geometry/lines/reshape.ts";
import type { PlacedConnector } from "../../common/geometry/lines/router.ts";
import { revealProblem } from "../actions/problems.ts";
import { drawConnector, reattach } from "./gestures/connect.ts";
import type { Gesture, Input } from "./gestures/gesture.ts";
import { marquee } from "./gestures/marquee.ts";
import { move } from "./gestures/move.ts";
import { reshape, slideLabel } from "./gestures/reshape.ts";
import { resize } from "./gestures/resize.ts";
import { pixelOf, track } from "./gestures/track.ts";
import { type Hit, hitAt, REACH, thingAt } from "./hits.ts";
import { PORT } from "./ports.ts";
import type { CanvasView } from "./view.ts";

/** How near the view's edge a drag starts to scroll it, in pixels. */
const EDGE = 12;

export function inputOf(view: CanvasView, event: MouseEvent): Input {
  return { point: view.pointOf(event), shiftKey: event.shiftKey, altKey: event.altKey };
}

function isSelected(view: CanvasView, hit: Hit): boolean {
  const { shapes, connectors } = view.diagram.selection.value;
  return "id" in hit && (hit.type === "connector" ? connectors : shapes).includes(hit.id);
}

function selectHit(view: CanvasView, hit: Hit, toggle = false): void {
  const { shapes, connectors } = toggle ? view.diagram.selection.value : { shapes: [], connectors: [] };
  const flip = (ids: readonly string[], id: string): string[] =>
    ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
  if (hit.type === "nothing") view.diagram.select(shapes, connectors);
  else if (hit.type === "connector" || hit.type === "end") view.diagram.select(shapes, flip(connectors, hit.id));
  else view.diagram.select(flip(shapes, hit.id), connectors);
}

/** For a right click: what is clicked joins the selection only by replacing it. */
export function selectUnlessSelected(view: CanvasView, hit: Hit): void {
  if (!isSelected(view, hit)) selectHit(view, hit);
}

function gestureFor(view: CanvasView, hit: Hit, start: Input): Gesture {
  const { point } = start;
  const { store, selection, scene } = view.diagram;
  if (view.app.navigation.connecting.value && hit.type !== "port") {
    const from: End = scene.shapesAt(point)[0]?.shape.id ?? [Math.round(point.x), Math.round(point.y)];
    return drawConnector(view, from, point);
  }
  if (hit.type === "port") return drawConnector(view, hit.id, point);
  if (hit.type === "end") return reattach(view, hit.id, hit.end);
  if (hit.type === "resize") return resize(view, point, hit.id, hit.sides);
  if (hit.type === "nothing" || (hit.type === "interior" && !isSelected(view, hit))) return marquee(view, point);
  // Among several selected containers, a member is a handle for all of them.
  const shape = hit.type === "connector" || selection.value.shapes.length < 2 ? undefined : store.shapes.get(hit.id);
  const isCarried = shape && ancestorsOf(store, shape).some(({ id }) => selection.value.shapes.includes(id));
  if (!isSelected(view, hit) && !isCarried) selectHit(view, hit, start.shiftKey);
  const placed = hit.type === "connector" && view.diagram.connector ? scene.connectors.get(hit.id) : undefined;
  if (hit.type !== "connector" || !placed) return move(view, point);
  if (hit.isLabel) return slideLabel(view, placed, point);
  return isLoose(placed) && hit.bend === undefined ? move(view, point) : reshape(view, placed, point, hit.bend);
}

/** A line that is attached to nothing is carried whole. */
function isLoose({ connector: { from, to } }: PlacedConnector): boolean {
  return typeof from !== "string" && typeof to !== "string";
}

function beyondEdges(view: CanvasView, event: PointerEvent): Point {
  const { left, top, right, bottom } = view.element.getBoundingClientRect();
  const past = (value: number, low: number, high: number): number =>
    Math.max(-8, Math.min(8, (Math.min(0, value - low - EDGE) + Math.max(0, value - high + EDGE)) / 4));
  return { x: past(event.clientX, left, right), y: past(event.clientY, top, bottom) };
}

export function startPan(view: CanvasView, press: PointerEvent): void {
  let last = pixelOf(press);
  const drag = (event: PointerEvent): void => {
    view.panBy(difference(last, pixelOf(event)));
    last = pixelOf(event);
  };
  track(press, { drag, drop: drag, cancel: () => undefined });
}

/** A press of the main button: a click selects, and a drag starts the gesture that suits what is under it. */
export function press(view: CanvasView, down: PointerEvent): void {
  const start = inputOf(view, down);
  const hit = hitAt(view, start.point);
  let [gesture, frame]: [Gesture | undefined, number] = [undefined, 0];
  const end = (): void => {
    cancelAnimationFrame(frame);
    view.hints.value = {};
  };
  const drag = (event: PointerEvent): void => {
    gesture ??= gestureFor(view, hit, start);
    gesture.move(inputOf(view, event));
    cancelAnimationFrame(frame);
    const scroll = beyondEdges(view, event);
    if (scroll.x === 0 && scroll.y === 0) return;
    frame = requestAnimationFrame(() => {
      view.panBy(scroll);
      drag(event);
    });
  };
  track(down, {
    drag,
    drop(event): void {
      gesture?.finish(inputOf(view, event));
      end();
    },
    cancel(): void {
      gesture?.cancel?.();
      end();
    },
    click(event): void {
      const [problem] = hit.type === "badge" ? (view.problems.value.get(hit.id) ?? []) : [];
      if (problem) {
        view.app.dock.show("problems", false);
        view.app.overlays.attempt(() => revealProblem(view.app, view.diagram, problem));
      } else if (hit.type !== "resize" && hit.type !== "end") {
        selectHit(
          view,
          hit.type === "port" ? thingAt(view, start.point) : hit,
          event.shiftKey || event.ctrlKey || event.metaKey,
        );
      }
    },
  });
}

function cursorFor(view: CanvasView, hit: Hit, point: Point): string {
  if (view.app.navigation.connecting.value || hit.type === "port" || hit.type === "end") return "crosshair";
  if (hit.type === "resize") return `${["n", "", "s"][hit.sides.y + 1]}${["w", "", "e"][hit.sides.x + 1]}-resize`;
  if (hit.type !== "connector") return hit.type === "badge" ? "pointer" : "";
  const placed = view.diagram.scene.connectors.get(hit.id);
  if (!placed || !isSelected(view, hit)) return "pointer";
  if (hit.isLabel || hit.bend !== undefined || isLoose(placed) || placed.connector.route === "straight") return "move";
  const line = view.diagram.scene.lineOf(placed);
  const stretch = stretchNearest(line, point);
  return line[stretch]?.y === line[stretch + 1]?.y ? "ns-resize" : "ew-resize";
}

/** A move with no button down. A shape stays hovered while the pointer travels out to its ports. */
export function hover(view: CanvasView, point: Point): void {
  const hit = hitAt(view, point);
  const last = view.hovered.value === undefined ? undefined : view.diagram.scene.shapes.get(view.hovered.value);
  const margin = (PORT.gap + REACH.handle) / view.zoom;
  const isNearLast = last && holds(grown(last.box, margin), point);
  // The inside of a container hovers it, except in the margin around one of its members.
  if (hit.type === "shape" || (hit.type === "interior" && !isNearLast)) view.hovered.value = hit.id;
  else if (!isNearLast) view.hovered.value = undefined;
  view.element.style.cursor = cursorFor(view, hit, point);
  view.element.title =
    hit.type === "badge"
      ? (view.problems.value.get(hit.id) ?? [])
          .slice(0, 5)
          .map(({ message }) => message)
          .join("\n")
      : "";
}

/** A notch of a mouse wheel reports far more than this, and zooms by only this much. */
const NOTCH = 20;
const PINCH_MS = 600;
let lastPinch = -Infinity;

/** After a slow frame, a pinch's small steps arrive as one large one, so the limit grows with the wait. */
function zoomStep(delta: number, time: number): number {
  const waited = time - lastPinch;
  const most = waited < PINCH_MS ? Math.max(NOTCH, waited / 4) : NOTCH;
  lastPinch = Math.abs(delta) < most ? time : -Infinity;
  return Math.max(-most, Math.min(most, delta));
}

/** The wheel pans; with Ctrl, and so also a pinch, it zooms. */
export function wheel(view: CanvasView, event: WheelEvent): void {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16;
  const [x, y] = [event.deltaX * unit, event.deltaY * unit];
  if (event.ctrlKey || event.metaKey)
    view.zoomTo(view.zoom * Math.exp(-zoomStep(y, event.timeStamp) / 100), view.pointOf(event));
  else view.panBy(event.shiftKey && x === 0 ? { x: y, y: 0 } : { x, y });
}
