import { groupBy } from "../../../common/base/graph.ts";
import { isContainer } from "../../../common/diagram/model.ts";
import { centredAt, grown, overlaps } from "../../../common/geometry/box.ts";
import { connectorMarks } from "../../../common/picture/connector-marks.ts";
import type { Mark } from "../../../common/picture/marks.ts";
import { ellipse } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { CanvasView } from "../view.ts";

/** How far the run in the trace has come. */
export function progressMarks({ app, diagram, zoom, visible }: CanvasView): Mark[] {
  const { steps, connectors, current } = app.debugging.progress.value;
  if (app.runner.diagram !== diagram) return [];
  const { scene, store } = diagram;
  const theme = app.theme.value;
  const inks = { running: theme.accent, succeeded: theme.success, failed: theme.error };
  const lines = [...connectors].flatMap((id): Mark[] => {
    const placed = scene.connectors.get(id);
    if (!placed) return [];
    // Drawn again whole, so that its caption stays on top.
    const [line, ...rest] = connectorMarks(placed.connector, "step", scene.routeOf(placed), drawingKitFor(theme));
    return line?.type === "path" ? [{ ...line, stroke: theme.success, width: 3 / Math.min(1, zoom) }, ...rest] : [];
  });
  const ring = (id: string, ink: string, width: number): Mark[] => {
    const shape = store.shapes.get(id);
    const placed = shape && scene.shapes.get(scene.shownAs(shape)?.id ?? id);
    if (!placed || !overlaps(placed.box, visible)) return [];
    const path = outlineOf(placed.shape, grown(placed.box, (1 + width / 2) / zoom));
    return [
      {
        type: "path",
        path,
        stroke: ink,
        fill: isContainer(placed.shape) ? undefined : `${ink}18`,
        width: width / zoom,
      },
    ];
  };
  const pause = app.debugging.pause.value;
  return [
    ...lines,
    ...[...steps].flatMap(([id, status]) =>
      id === pause?.shape ? [] : ring(id, inks[status], id === current ? 5 : 2),
    ),
    ...(pause ? ring(pause.shape, theme.warning, 5) : []),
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
