import { type Box, grown, ORIGIN, type Point } from "../../../common/geometry/box.ts";
import { type Snap, snapBox } from "../../../common/geometry/snapping.ts";
import type { CanvasView } from "../view.ts";

export interface Input {
  readonly point: Point;
  readonly shiftKey: boolean;
  /** Turns snapping off. */
  readonly altKey: boolean;
}

/** One drag. It is made when the pointer has moved far enough, and gets `finish` or `cancel` exactly once. */
export interface Gesture {
  move(input: Input): void;
  finish(input: Input): void;
  cancel?(): void;
}

export const SNAP_PIXELS = 6;
/** Only shapes this near on screen are lined up with. */
const NEIGHBOURHOOD_PIXELS = 360;

export function snapped(view: CanvasView, box: Box, input: Input, ignored?: ReadonlySet<string>): Snap {
  if (input.altKey || !view.app.preferences.value.snap) return { shift: ORIGIN, guides: [] };
  const near = view.zoom < 0.2 ? [] : view.diagram.scene.shapesIn(grown(box, NEIGHBOURHOOD_PIXELS / view.zoom));
  return snapBox(
    box,
    near.filter(({ shape }) => !ignored?.has(shape.id)).map((placed) => placed.box),
    SNAP_PIXELS / view.zoom,
  );
}
