import { isContainer } from "../../../common/diagram/model.ts";
import { overlaps } from "../../../common/geometry/box.ts";
import { type Mark, roundedBox } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { CanvasView } from "../view.ts";
import { routeMarks } from "./debug-marks.ts";

/** Further out, the figures would cover the steps. */
const LEAST_ZOOM_FOR_TEXT = 0.3;

function withAlpha(ink: string, alpha: number): string {
  return (
    ink +
    Math.round(alpha * 255)
      .toString(16)
      .padStart(2, "0")
  );
}

/** Each step tinted by its share of what the History panel measures, with the figure at its corner. */
export function heatMarks(view: CanvasView): Mark[] {
  const { app, diagram, zoom, visible } = view;
  const heat = app.history.heatFor(diagram);
  if (!heat) return [];
  const theme = app.theme.value;
  const [pale, ink] = theme.colours[heat.hue];
  const scale = 1 / Math.max(0.6, Math.min(1, zoom));
  const font = { size: 11 * scale, family: "text", bold: true } as const;
  const steps = heat.steps.flatMap(({ id, share, text }): Mark[] => {
    const placed = diagram.scene.shapes.get(id);
    if (!placed || !overlaps(placed.box, visible)) return [];
    const { shape, box } = placed;
    const fill = isContainer(shape) ? undefined : withAlpha(ink, 0.04 + 0.32 * share);
    const stroke = withAlpha(ink, 0.25 + 0.75 * share);
    const tint: Mark = { type: "path", path: outlineOf(shape, box), fill, stroke, width: (1 + 2 * share) * scale };
    if (zoom < LEAST_ZOOM_FOR_TEXT) return [tint];
    const [width, height] = [drawingKitFor(theme).measure(text, font) + 14 * scale, 18 * scale];
    const pill = { x: box.x + box.width - width + 6 * scale, y: box.y + box.height - height / 3, width, height };
    const [behind, colour] = share >= 0.5 ? [ink, theme.panel] : [pale, ink];
    return [
      tint,
      { type: "path", path: roundedBox(pill, height / 2), fill: behind, stroke: ink, width: scale },
      { type: "text", x: pill.x + width / 2, y: pill.y + 13 * scale, text, font, colour, centred: true },
    ];
  });
  return [...heat.connectors.flatMap(({ id, share }) => routeMarks(view, id, ink, 1.5 + 3.5 * share)), ...steps];
}
