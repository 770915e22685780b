import { titleOf } from "../../../common/base/text.ts";
import { isContainer } from "../../../common/diagram/model.ts";
import { type Box, centredAt, grown, overlaps } from "../../../common/geometry/box.ts";
import { LABEL_FONT } from "../../../common/geometry/lettering.ts";
import type { PlacedShape } from "../../../common/geometry/scene.ts";
import { connectorMarks, linePath } from "../../../common/picture/connector-marks.ts";
import { ellipse, type Mark } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { truncate } from "../../../common/picture/text-layout.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { Status } from "../change-map.ts";
import { CHANGE_LOOKS } from "../change-map.ts";
import type { CanvasView } from "../view.ts";
import { redrawn } from "./redrawn.ts";

/** Rings around what was added or changed, and dashed outlines where something was removed. */
export function changeMarks(view: CanvasView): Mark[] {
  const { app, diagram, changes, zoom, visible } = view;
  if (!changes.value) return [];
  const { shapes, connectors, ghosts } = changes.value;
  const { scene, store } = diagram;
  const theme = app.theme.value;
  const kit = drawingKitFor(theme);
  const pixel = 1 / zoom;
  const inkOf = (status: Status): string => theme.colours[CHANGE_LOOKS[status].colour][1];
  const badge = (box: Box, status: Status): Mark[] => {
    const [x, y] = [box.x + box.width - 13 * pixel, box.y + box.height - 13 * pixel];
    const font = { size: 13 * pixel, family: "text", bold: true } as const;
    return [
      {
        type: "path",
        path: ellipse(centredAt({ x, y }, { width: 16 * pixel, height: 16 * pixel })),
        fill: inkOf(status),
        stroke: theme.canvas,
        width: 1.5 * pixel,
      },
      {
        type: "text",
        text: CHANGE_LOOKS[status].sign,
        x,
        y: y + 4.5 * pixel,
        centred: true,
        colour: theme.panel,
        font,
      },
    ];
  };
  const ring = ({ shape, box }: PlacedShape, status: Status): Mark[] => {
    const [stroke, isSlight] = [inkOf(status), status === "restyled"];
    const fill = isSlight || isContainer(shape) ? undefined : `${stroke}1c`;
    const path = outlineOf(shape, grown(box, 3 * pixel));
    return [
      { type: "path", path, stroke, fill, width: (isSlight ? 1.5 : 2.5) * pixel },
      ...(isSlight || zoom < 0.2 ? [] : badge(box, status)),
    ];
  };
  const ghost = ({ shape, box }: PlacedShape): Mark[] => {
    const stroke = inkOf("removed");
    const text = truncate(titleOf(shape), box.width - 16, LABEL_FONT, kit);
    const y = box.y + (isContainer(shape) ? 21 : box.height / 2 + 4);
    return [
      {
        type: "path",
        path: outlineOf(shape, box),
        stroke,
        fill: `${stroke}14`,
        width: 2 * pixel,
        dash: [6 * pixel, 5 * pixel],
      },
      { type: "text", text, x: box.x + box.width / 2, y, centred: true, colour: stroke, font: LABEL_FONT },
      ...(zoom < 0.2 ? [] : badge(box, "removed")),
    ];
  };

  const marks: Mark[] = [];
  for (const placed of ghosts.connectorsIn(visible))
    marks.push(...connectorMarks({ ...placed.connector, stroke: "red" }, "reference", ghosts.routeOf(placed), kit));
  for (const placed of scene.connectorsIn(visible)) {
    const status = connectors.get(placed.connector.id);
    if (!status) continue;
    const route = scene.routeOf(placed);
    marks.push({ type: "path", path: linePath(route.line), stroke: `${inkOf(status)}55`, width: 7 * pixel });
    marks.push(...redrawn(view, placed, CHANGE_LOOKS[status].colour));
  }
  // A closed container stands for the changes inside it.
  const shown = new Map<PlacedShape, Status>();
  for (const [id, status] of shapes) {
    const shape = store.shapes.get(id) ?? ghosts.store.shapes.get(id);
    const holder = shape && (store.shapes.has(id) ? scene : ghosts).shownAs(shape);
    const placed = holder && (scene.shapes.get(holder.id) ?? ghosts.shapes.get(holder.id));
    if (!placed || !overlaps(placed.box, visible)) continue;
    const own = shapes.get(placed.shape.id);
    if (status !== "restyled" || !shown.has(placed))
      shown.set(placed, own === "added" || own === "removed" ? own : status === "restyled" ? status : "changed");
  }
  return marks.concat(
    [...shown].flatMap(([placed, status]) => (status === "removed" ? ghost(placed) : ring(placed, status))),
  );
}
