import type { Box } from "../../../common/geometry/box.ts";
import { GRID } from "../../../common/geometry/placement.ts";

/** Dots on every third grid line, thinned as the view moves out. */
export function paintGrid(context: CanvasRenderingContext2D, visible: Box, zoom: number, colour: string): void {
  let step = GRID * 3;
  while (step * zoom < 20) step *= 2;
  const size = 1.5 / zoom;
  context.fillStyle = colour;
  for (let x = Math.floor(visible.x / step) * step; x < visible.x + visible.width + size; x += step) {
    for (let y = Math.floor(visible.y / step) * step; y < visible.y + visible.height + size; y += step)
      context.fillRect(x - size / 2, y - size / 2, size, size);
  }
}
