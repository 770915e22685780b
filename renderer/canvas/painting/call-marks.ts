import { groupBy } from "../../../common/base/graph.ts";
import { between, centre, centredAt, encloses, grown } from "../../../common/geometry/box.ts";
import { CONDITION_FONT } from "../../../common/geometry/lettering.ts";
import { edgeTowards } from "../../../common/geometry/outline.ts";
import { lookOf } from "../../../common/geometry/scene.ts";
import { arrowhead, linePath } from "../../../common/picture/connector-marks.ts";
import { type Mark, roundedBox } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { truncate } from "../../../common/picture/text-layout.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { CanvasView } from "../view.ts";

/** Lines from the selected step to the workflow that it runs and to the tools that it may call. */
export function callMarks({ app, diagram, zoom, hints }: CanvasView): Mark[] {
  const { scene, store, shape, relatives } = diagram;
  const from = shape && scene.shapes.get(shape.id);
  if (!from || hints.value.busy) return [];
  const kit = drawingKitFor(app.theme.value);
  const [fill, ink] = kit.theme.colours.teal;
  const pixel = 1 / zoom;
  const targets = groupBy(relatives.value?.step?.calls ?? [], (call) => {
    const home = store.shapes.get(call.shape);
    return home && scene.shapes.get(scene.shownAs(home)?.id ?? home.id);
  });
  return [...targets].flatMap(([to, calls]): Mark[] => {
    if (!to || to === from) return [];
    const ring: Mark = { type: "path", path: outlineOf(to.shape, grown(to.box, 3)), stroke: ink, width: 2 * pixel };
    if (encloses(to.box, from.box)) return [ring];
    const start = edgeTowards({ box: from.box, look: lookOf(from.shape) }, centre(to.box));
    const end = edgeTowards({ box: grown(to.box, 4), look: lookOf(to.shape) }, centre(from.box));
    const text = truncate(calls.map(({ name }) => name).join(", "), 200, CONDITION_FONT, kit);
    const width = (kit.measure(text, CONDITION_FONT) + 12) * pixel;
    const middle = between(start, end, 0.5);
    // A short line has its label above it, so that the label does not hide it.
    const isShort = Math.abs(end.x - start.x) < width + 30 * pixel && Math.abs(end.y - start.y) < 48 * pixel;
    const { x, y } = isShort ? { x: middle.x, y: Math.min(start.y, end.y) - 18 * pixel } : middle;
    const font = { ...CONDITION_FONT, size: CONDITION_FONT.size * pixel };
    return [
      ring,
      { type: "path", path: linePath([start, end]), stroke: ink, width: 1.6 * pixel, dash: [2 * pixel, 4 * pixel] },
      ...arrowhead(end, start, "arrow", ink, false, pixel),
      {
        type: "path",
        path: roundedBox(centredAt({ x, y }, { width, height: 18 * pixel }), 4 * pixel),
        fill,
        stroke: ink,
        width: pixel,
      },
      { type: "text", x, y: y + 4 * pixel, text, font, colour: ink, centred: true },
    ];
  });
}
