import {
  type Box,
  between,
  centredAt,
  distance,
  encloses,
  grown,
  intersection,
  lengthOf,
  ORIGIN,
  overlaps,
  type Point,
  type Size,
  segmentsOf,
  spanning,
} from "../box.ts";
import { FAULT } from "./lattice.ts";
import { bordersOf, type Surroundings } from "./surroundings.ts";

/** Between a label and anything that is not its own line. */
export const LABEL_ROOM = 3;
/** The length of line that an arrowhead needs. */
export const HEAD_ROOM = 10;
/** A label on a long stretch stays this near its start, where the reader is choosing a way. */
const LEAD = 36;
const STEP = 8;
const MOST_STEPS = 80;

/** The point a fraction of the way along a line. */
export function pointAlong(line: readonly Point[], fraction: number): Point {
  let left = fraction * lengthOf(line);
  for (const [a, b] of segmentsOf(line)) {
    if (left <= distance(a, b)) return between(a, b, left / (distance(a, b) || 1));
    left -= distance(a, b);
  }
  return line.at(-1) ?? ORIGIN;
}

/** How far along a line, from 0 to 1, it comes nearest to a point. */
export function fractionNearest(line: readonly Point[], point: Point): number {
  let [passed, best, least] = [0, 0, Infinity];
  for (const [a, b] of segmentsOf(line)) {
    const length = distance(a, b) || 1;
    const along = Math.min(
      length,
      Math.max(0, ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / length),
    );
    const gap = distance(point, between(a, b, along / length));
    if (gap < least) [best, least] = [passed + along, gap];
    passed += length;
  }
  return best / (passed || 1);
}

/** Boxes that cover a line; a slanting stretch gets many small ones. */
export function boxesAlong(line: readonly Point[]): Box[] {
  return segmentsOf(line).flatMap(([a, b]) => {
    const parts = a.x === b.x || a.y === b.y ? 1 : Math.min(MOST_STEPS, Math.ceil(distance(a, b) / STEP));
    return Array.from({ length: parts }, (_, part) =>
      grown(spanning(between(a, b, part / parts), between(a, b, (part + 1) / parts)), 1),
    );
  });
}

/** The best place for a label on its line, or failing that against it. `price` is `FAULT` or more if it covers something. */
export function placeLabel(
  line: readonly Point[],
  size: Size,
  around: Surroundings,
  area: Box,
): { box: Box; price: number } {
  const vicinity = line.length > 1 ? boxesAlong(line).map((box) => grown(box, size.width + LABEL_ROOM)) : [];
  const near = (boxes: Box[]): Box[] => boxes.filter((box) => vicinity.some((part) => overlaps(part, box)));
  const taken = near([...around.solids, ...around.texts, ...around.lines.flatMap(boxesAlong)]);
  const borders = near(around.frames.flatMap(bordersOf).flatMap(boxesAlong));
  const head = centredAt(line.at(-1) ?? ORIGIN, { width: 2 * HEAD_ROOM, height: 2 * HEAD_ROOM });
  const coverPrice = (box: Box): number => {
    const padded = grown(box, LABEL_ROOM);
    let price = (encloses(area, box) ? 0 : FAULT) + (overlaps(box, head) ? 2000 : 0);
    for (const other of taken) {
      if (!overlaps(padded, other)) continue;
      const { width, height } = intersection(padded, other);
      price += FAULT + Math.round(width * height) * 100;
    }
    return price + (borders.some((border) => overlaps(padded, border)) ? 1000 : 0);
  };

  let best = { box: centredAt(pointAlong(line, 0.5), size), price: Infinity };
  let passed = 0;
  for (const [a, b] of segmentsOf(line)) {
    const [length, isLevel] = [distance(a, b), Math.abs(a.x - b.x) >= Math.abs(a.y - b.y)];
    const half = (isLevel ? size.width : size.height) / 2;
    const ideal = length > 2 * (half + 2 * LEAD) ? half + LEAD : length / 2;
    const aside = isLevel ? { x: 0, y: size.height / 2 } : { x: size.width / 2, y: 0 };
    for (let step = 0; step <= 2 * MOST_STEPS; step++) {
      const along = ideal + Math.ceil(step / 2) * STEP * (step % 2 ? 1 : -1);
      if (along < 0 || along > length) continue;
      const point = between(a, b, along / length);
      const overhang = Math.max(0, half + STEP - Math.min(along, length - along));
      const wish = passed / 4 + Math.abs(along - ideal) / 2 + (overhang > 0 ? 60 + 4 * overhang : 0);
      for (const way of [0, -1, 1]) {
        const liking = wish + (way === 0 ? 0 : 120 + way);
        if (liking >= best.price) continue;
        const box = centredAt({ x: point.x + way * aside.x, y: point.y + way * aside.y }, size);
        const price = liking + coverPrice(box);
        if (price < best.price) best = { box, price };
      }
    }
    passed += length;
  }
  return best;
}
