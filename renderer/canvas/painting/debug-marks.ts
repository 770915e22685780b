import { groupBy } from "../../../common/base/graph.ts";
import { stepConnectors } from "../../../common/diagram/flow.ts";
import { isContainer } from "../../../common/diagram/model.ts";
import { centredAt, grown, overlaps } from "../../../common/geometry/box.ts";
import type { Mark } from "../../../common/picture/marks.ts";
import { ellipse } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import type { CanvasView } from "../view.ts";
import { redrawn } from "./redrawn.ts";

/** A route in another colour. It is drawn again whole, so that its caption stays on top. */
export function routeMarks(view: CanvasView, id: string, ink: string, width = 3): Mark[] {
  const placed = view.diagram.scene.connectors.get(id);
  if (!placed) return [];
  const [line, ...rest] = redrawn(view, placed);
  if (line?.type !== "path") return [];
  const recoloured = (mark: Mark): Mark =>
    mark.type === "path" && mark.fill === line.stroke ? { ...mark, fill: ink, stroke: mark.stroke && ink } : mark;
  return [{ ...line, stroke: ink, width: width / Math.min(1, view.zoom) }, ...rest.map(recoloured)];
}

/** A ring round a step, or round the collapsed box that holds it. */
function ringMarks(
  { diagram, zoom, visible }: CanvasView,
  id: string,
  ink: string,
  width: number,
  dash?: number[],
): Mark[] {
  const { scene, store } = diagram;
  const shape = store.shapes.get(id);
  const placed = shape && scene.shapes.get(scene.shownAs(shape)?.id ?? id);
  if (!placed || !overlaps(placed.box, visible)) return [];
  const path = outlineOf(placed.shape, grown(placed.box, (1 + width / 2) / zoom));
  const fill = isContainer(placed.shape) ? undefined : `${ink}18`;
  return [{ type: "path", path, stroke: ink, fill, width: width / zoom, dash }];
}

/** The steps and routes that no case covers. */
export function coverageMarks(view: CanvasView): Mark[] {
  const { missedSteps = [], missedRoutes = [] } = view.app.tests.coverageFor(view.diagram) ?? {};
  const [, ink] = view.app.theme.value.colours.orange;
  return [
    ...missedRoutes.flatMap((id) => routeMarks(view, id, ink)),
    ...missedSteps.flatMap((id) => ringMarks(view, id, ink, 2.5, [6 / view.zoom, 5 / view.zoom])),
  ];
}

/** How far the run in the trace has come. */
export function progressMarks(view: CanvasView): Mark[] {
  const { app, diagram } = view;
  const { steps, connectors, current, trigger } = app.debugging.progress.value;
  if (app.debugging.diagram !== diagram || app.history.heatFor(diagram)) return [];
  const theme = app.theme.value;
  const inks = { running: theme.accent, succeeded: theme.success, failed: theme.error };
  const pause = app.debugging.pause.value;
  const fromTrigger = trigger === undefined ? [] : stepConnectors(diagram.store, trigger, "from").map(({ id }) => id);
  return [
    ...[...fromTrigger, ...connectors].flatMap((id) => routeMarks(view, id, theme.success)),
    ...(trigger === undefined ? [] : ringMarks(view, trigger, theme.success, 2)),
    ...[...steps].flatMap(([id, status]) =>
      id === pause?.shape ? [] : ringMarks(view, id, inks[status], id === current ? 5 : 2),
    ),
    ...(pause ? ringMarks(view, pause.shape, theme.warning, 5) : []),
  ];
}

/** A dot on each shape that has a breakpoint: hollow if it has them only on lines. */
export function breakpointMarks({ app, diagram, zoom }: CanvasView): Mark[] {
  const { error, panel } = app.theme.value;
  return [...groupBy(diagram.breakpoints.value, ({ shape }) => shape)].flatMap(([id, breakpoints]): Mark[] => {
    const box = diagram.scene.shapes.get(id)?.box;
    if (!box) return [];
    const [fill, stroke] = breakpoints.some(({ line }) => line === undefined) ? [error, panel] : [panel, error];
    const path = ellipse(centredAt(box, { width: 13 / zoom, height: 13 / zoom }));
    return [{ type: "path", path, fill, stroke, width: 2 / zoom }];
  });
}
