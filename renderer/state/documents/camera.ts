import { type Box, centre, type Point, type Size } from "../../../common/geometry/box.ts";

/** The canvas point at the view's top left corner, and the pixels to one canvas unit. */
export interface Camera extends Point {
  readonly zoom: number;
}

const ZOOM = { least: 0.005, most: 4 };
const MARGIN = 28;
/** The strip along the view's bottom in which the zoom control floats. */
const CONTROLS = 42;

function clamped(zoom: number): number {
  return Math.min(ZOOM.most, Math.max(ZOOM.least, zoom));
}

export function zoomedAbout(camera: Camera, pixel: Point, wanted: number): Camera {
  const zoom = clamped(wanted);
  return {
    x: camera.x + pixel.x / camera.zoom - pixel.x / zoom,
    y: camera.y + pixel.y / camera.zoom - pixel.y / zoom,
    zoom,
  };
}

export function centredOn(point: Point, view: Size, zoom: number): Camera {
  return { x: point.x - view.width / 2 / zoom, y: point.y - view.height / 2 / zoom, zoom };
}

/** Shows the whole of a box, at no more than `most`. */
export function fitting(box: Box, view: Size, most = 1): Camera {
  if (box.width === 0 && box.height === 0) return { x: box.x, y: box.y, zoom: 1 };
  const clear = { ...view, height: view.height - (CONTROLS - MARGIN) };
  const zoom = clamped(
    Math.min(most, (clear.width - 2 * MARGIN) / box.width, (clear.height - 2 * MARGIN) / box.height),
  );
  return centredOn(centre(box), clear, zoom);
}

/** The least move that shows a box, or its top left part if it is too large. */
export function including(camera: Camera, box: Box, view: Size): Camera {
  const margin = MARGIN / camera.zoom;
  const along = (position: number, start: number, length: number, span: number): number =>
    start >= position && start + length <= position + span
      ? position
      : Math.min(start - margin, Math.max(position, start + length + margin - span));
  return {
    x: along(camera.x, box.x, box.width, view.width / camera.zoom),
    y: along(camera.y, box.y, box.height, (view.height - CONTROLS) / camera.zoom),
    zoom: camera.zoom,
  };
}
