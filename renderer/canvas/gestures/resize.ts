import { withMembers } from "../../../common/diagram/store.ts";
import { resizeShape } from "../../../common/edit/shapes.ts";
import { bottom, difference, type Point, pointBox, right, shifted } from "../../../common/geometry/box.ts";
import { absoluteBox, SMALLEST } from "../../../common/geometry/placement.ts";
import type { Sides } from "../hits.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, snapped } from "./gesture.ts";

export function resize(view: CanvasView, start: Point, id: string, sides: Sides): Gesture {
  const { store } = view.diagram;
  const box = absoluteBox(store, store.shape(id));
  const corner = { x: sides.x < 0 ? box.x : right(box), y: sides.y < 0 ? box.y : bottom(box) };
  const own = withMembers(store, [id]);
  const draft = view.diagram.begin();
  return {
    move(input): void {
      const wanted = shifted(corner, difference(input.point, start));
      const { x, y } = shifted(wanted, snapped(view, pointBox(wanted), input, own).shift);
      const left = sides.x < 0 ? Math.min(x, right(box) - SMALLEST.width) : box.x;
      const top = sides.y < 0 ? Math.min(y, bottom(box) - SMALLEST.height) : box.y;
      const size = { width: (sides.x > 0 ? x : right(box)) - left, height: (sides.y > 0 ? y : bottom(box)) - top };
      draft.update(() => resizeShape(store, id, { x: left, y: top, ...size }));
      view.hints.value = { busy: true };
    },
    finish: draft.commit,
    cancel: draft.cancel,
  };
}
