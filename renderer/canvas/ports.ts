import { labelOf } from "../../common/base/text.ts";
import { type Box, grown, overlaps, type Point, pointBox, shifted } from "../../common/geometry/box.ts";
import { badgesOf, captionOf, estimateWidth, LABEL_FONT } from "../../common/geometry/lettering.ts";
import { portsAround } from "../../common/geometry/outline.ts";
import { TITLE_HEIGHT } from "../../common/geometry/placement.ts";
import { isOpenContainer } from "../actions/drop-target.ts";
import type { CanvasView } from "./view.ts";

/** In pixels, whatever the zoom. */
export const PORT = { gap: 15, radius: 4.5 };
/** Where a container's title starts, after its icon. */
const TITLE_INDENT = 32;
/** How far below its shape a badge reaches. */
const BADGE_REACH = 24;

/** The boxes that hold words around an area: labels, titles, badges, and whole shapes. */
function wordsNear({ diagram: { scene } }: CanvasView, area: Box): Box[] {
  // Asked first, because routing a line costs far more.
  const captioned = scene.connectorsIn(area).filter(({ connector }) => captionOf(scene.store, connector));
  const labels = captioned.flatMap((placed) => scene.routeOf(placed).label?.box ?? []);
  const ofShapes = scene.shapesIn(grown(area, BADGE_REACH)).flatMap((placed) => {
    const { shape, box } = placed;
    const title = { ...box, width: TITLE_INDENT + estimateWidth(labelOf(shape), LABEL_FONT), height: TITLE_HEIGHT };
    return [
      isOpenContainer(placed) ? title : box,
      ...badgesOf(scene.store, shape, box).map((badge) => shifted(badge.box, box)),
    ];
  });
  return [...labels, ...ofShapes];
}

/** The dots from which a shape's connectors are drawn. One that would cover words moves onto the shape's edge. */
export function portsOf(view: CanvasView, box: Box): Point[] {
  if (Math.min(box.width, box.height) * view.zoom < 16) return [];
  const onEdge = portsAround(box, 0);
  return portsAround(box, PORT.gap / view.zoom).map((port, side) => {
    const dot = grown(pointBox(port), (PORT.radius + 1) / view.zoom);
    return wordsNear(view, dot).some((words) => overlaps(words, dot)) ? (onEdge[side] ?? port) : port;
  });
}
