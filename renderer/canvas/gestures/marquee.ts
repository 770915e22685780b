import { outermost } from "../../../common/edit/tree.ts";
import { encloses, holds, type Point, spanning } from "../../../common/geometry/box.ts";
import { isOpenContainer } from "../../actions/drop-target.ts";
import type { CanvasView } from "../view.ts";
import type { Gesture } from "./gesture.ts";

/** Selects the shapes that it touches, and the containers and connectors that it surrounds. */
export function marquee(view: CanvasView, start: Point): Gesture {
  const { diagram } = view;
  const before = diagram.selection.value;
  return {
    move({ point, shiftKey }): void {
      const { scene, store } = diagram;
      const box = spanning(start, point);
      const shapes = scene.shapesIn(box).filter((placed) => !isOpenContainer(placed) || encloses(box, placed.box));
      const lines =
        view.zoom < 0.2
          ? []
          : scene.connectorsIn(box).filter((placed) => scene.lineOf(placed).every((corner) => holds(box, corner)));
      const kept = shiftKey ? before : { shapes: [], connectors: [] };
      diagram.select(
        outermost(store, [...kept.shapes, ...shapes.map(({ shape }) => shape.id)]).map(({ id }) => id),
        [...new Set([...kept.connectors, ...lines.map(({ connector }) => connector.id)])],
      );
      view.hints.value = { marquee: box, busy: true };
    },
    finish: () => undefined,
    cancel: () => diagram.select(before.shapes, before.connectors),
  };
}
