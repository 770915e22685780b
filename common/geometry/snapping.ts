import { type Box, type Point, shifted } from "./box.ts";
import { toGrid } from "./placement.ts";

export type Guide = readonly [Point, Point];

export interface Snap {
  /** What to add to the box's position. */
  readonly shift: Point;
  readonly guides: readonly Guide[];
}

const AXES = [
  { start: "x", size: "width", crossStart: "y", crossSize: "height" },
  { start: "y", size: "height", crossStart: "x", crossSize: "width" },
] as const;
type Axis = (typeof AXES)[number];

/** Centre first, so that it wins a tie. */
function marks(box: Box, axis: Axis): number[] {
  return [0.5, 0, 1].map((fraction) => box[axis.start] + box[axis.size] * fraction);
}

function guidesAlong(box: Box, others: readonly Box[], axis: Axis): Guide[] {
  return [...new Set(marks(box, axis))].flatMap((mark): Guide[] => {
    const aligned = others.filter((other) => marks(other, axis).some((value) => Math.abs(value - mark) < 0.51));
    if (aligned.length === 0) return [];
    const across = [box, ...aligned].flatMap((item) => [
      item[axis.crossStart],
      item[axis.crossStart] + item[axis.crossSize],
    ]);
    const at = (cross: number): Point => (axis.start === "x" ? { x: mark, y: cross } : { x: cross, y: mark });
    return [[at(Math.min(...across)), at(Math.max(...across))]];
  });
}

/** Lines a box up with the edges or centres of others within `reach`, and failing that with the grid. */
export function snapBox(box: Box, others: readonly Box[], reach: number): Snap {
  const [x = 0, y = 0] = AXES.map((axis) => {
    let best: number | undefined;
    for (const [index, mark] of marks(box, axis).entries()) {
      for (const other of others) {
        const targets = marks(other, axis);
        // Centres meet centres, and edges meet edges.
        for (const target of index === 0 ? targets.slice(0, 1) : targets.slice(1)) {
          if (Math.abs(target - mark) < Math.abs(best ?? reach)) best = target - mark;
        }
      }
    }
    return best ?? toGrid(box[axis.start]) - box[axis.start];
  });
  return { shift: { x, y }, guides: AXES.flatMap((axis) => guidesAlong(shifted(box, { x, y }), others, axis)) };
}
