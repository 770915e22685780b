import { isContainer } from "../../common/diagram/model.ts";
import type { Newcomers } from "../../common/edit/tree.ts";
import { nearestHome } from "../../common/edit/tree.ts";
import type { Point } from "../../common/geometry/box.ts";
import { isClosed } from "../../common/geometry/placement.ts";
import type { PlacedShape, Scene } from "../../common/geometry/scene.ts";
export function isOpenContainer({ shape }: PlacedShape): boolean {
  return isContainer(shape) && !isClosed(shape);
}

/** The container that shapes dropped at a point would join; else the page's own. */
export function containerAt(scene: Scene, point: Point, newcomers: Newcomers): string | undefined {
  const under = scene.shapesAt(point).find((placed) => isOpenContainer(placed) && !newcomers.ids.has(placed.shape.id));
  return nearestHome(scene.store, under?.shape, newcomers) ?? scene.page;
}
