import { LIMITS } from "../../../common/diagram/schema.ts";
import { type ConnectorPatch, updateConnector } from "../../../common/edit/connectors.ts";
import { centre, difference, distanceToLine, type Point, shifted } from "../../../common/geometry/box.ts";
import { fractionNearest } from "../../../common/geometry/lines/labels.ts";
import { toVia } from "../../../common/geometry/lines/reach.ts";
import { stretchNearest, withStretchesAt } from "../../../common/geometry/lines/reshape.ts";
import { labelPointOf, type PlacedConnector } from "../../../common/geometry/lines/router.ts";
import { toGrid } from "../../../common/geometry/placement.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, type Input, SNAP_PIXELS } from "./gesture.ts";

function patching(
  view: CanvasView,
  { connector }: PlacedConnector,
  patchFor: (input: Input) => ConnectorPatch,
): Gesture {
  const draft = view.diagram.begin();
  return {
    move(input): void {
      draft.update((store) => updateConnector(store, connector.id, patchFor(input)));
      view.hints.value = { busy: true };
    },
    finish: draft.commit,
    cancel: draft.cancel,
  };
}

/** Lines the pointer up with one of some points, and failing that with the grid. */
function snappedPoint(view: CanvasView, { point, altKey }: Input, marks: readonly Point[]): Point {
  if (altKey || !view.app.preferences.value.snap) return { x: Math.round(point.x), y: Math.round(point.y) };
  const along = (axis: "x" | "y"): number =>
    marks.find((mark) => Math.abs(mark[axis] - point[axis]) <= SNAP_PIXELS / view.zoom)?.[axis] ?? toGrid(point[axis]);
  return { x: along("x"), y: along("y") };
}

/** Drags the bend at a place in a connector's line or, with no `bend`, the stretch at `start`. */
export function reshape(view: CanvasView, placed: PlacedConnector, start: Point, bend?: number): Gesture {
  const { scene, store } = view.diagram;
  const { connector, from, to } = placed;
  const line = scene.lineOf(placed);
  const stretch = stretchNearest(line, start);
  const marks = [centre(from.box), centre(to.box), ...line];
  const via = (bends: readonly Point[]): ConnectorPatch => ({
    via: toVia(store, connector, bends.slice(0, LIMITS.bends)),
  });
  return patching(view, placed, (input) => {
    const point = snappedPoint(view, input, marks);
    if (connector.route !== "straight" || (from.box === to.box && placed.via.length === 0)) {
      const { bends, ...sides } = withStretchesAt(
        placed,
        line,
        bend === undefined ? [stretch] : [bend - 1, bend],
        point,
      );
      return { ...sides, ...via(bends) };
    }
    // A straight connector gains a bend where it is pulled, and loses one that is put back in line.
    const [before, after] = [line.slice(0, bend ?? stretch + 1), line.slice((bend ?? stretch) + 1)];
    const [previous, next] = [
      before.length > 1 ? before.slice(-1) : [centre(from.box)],
      after.length > 1 ? after.slice(0, 1) : [centre(to.box)],
    ];
    const isInLine = distanceToLine(point, [...previous, ...next]) <= SNAP_PIXELS / view.zoom;
    return via([...before, ...(isInLine ? [] : [point]), ...after].slice(1, -1));
  });
}

/** Slides a connector's label along its line. */
export function slideLabel(view: CanvasView, placed: PlacedConnector, start: Point): Gesture {
  const route = view.diagram.scene.routeOf(placed);
  const grip = difference(labelPointOf(route), start);
  return patching(view, placed, ({ point }) => ({
    labelAt: Number(fractionNearest(route.line, shifted(point, grip)).toFixed(3)),
  }));
}
