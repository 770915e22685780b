export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Point, Size {}

export const ORIGIN: Point = { x: 0, y: 0 };

/** A coordinate or a size as a file can hold it: on a multiple of `unit`, finite even if a sum overflowed, and never -0. */
export function storable(value: number, unit = 1): number {
  const bounded = Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, value));
  return Math.round(bounded / unit) * unit || 0;
}

export function right(box: Box): number {
  return box.x + box.width;
}

export function bottom(box: Box): number {
  return box.y + box.height;
}

export function centre(box: Box): Point {
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export function centredAt(point: Point, size: Size): Box {
  return { x: point.x - size.width / 2, y: point.y - size.height / 2, width: size.width, height: size.height };
}

export function pointBox({ x, y }: Point): Box {
  return { x, y, width: 0, height: 0 };
}

export function shifted<Item extends Point>(item: Item, by: Point): Item {
  return { ...item, x: item.x + by.x, y: item.y + by.y };
}

export function difference(a: Point, b: Point): Point {
  return { x: a.x - b.x, y: a.y - b.y };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function grown(box: Box, margin: number): Box {
  return { x: box.x - margin, y: box.y - margin, width: box.width + 2 * margin, height: box.height + 2 * margin };
}

export function holds(box: Box, point: Point): boolean {
  return point.x >= box.x && point.x <= right(box) && point.y >= box.y && point.y <= bottom(box);
}

export function encloses(outer: Box, inner: Box): boolean {
  return inner.x >= outer.x && inner.y >= outer.y && right(inner) <= right(outer) && bottom(inner) <= bottom(outer);
}

/** Boxes that only touch do not overlap. */
export function overlaps(a: Box, b: Box): boolean {
  return a.x < right(b) && b.x < right(a) && a.y < bottom(b) && b.y < bottom(a);
}

/** The smallest box around some boxes; an empty one at the origin if there are none. */
export function union(boxes: Iterable<Box>): Box {
  let [x, y, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    x = Math.min(x, box.x);
    y = Math.min(y, box.y);
    maxX = Math.max(maxX, right(box));
    maxY = Math.max(maxY, bottom(box));
  }
  return x === Infinity ? pointBox(ORIGIN) : { x, y, width: maxX - x, height: maxY - y };
}

export function spanning(a: Point, b: Point): Box {
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function segmentsOf(points: readonly Point[]): [Point, Point][] {
  return points.slice(1).map((end, index) => [points[index] ?? end, end]);
}

export function distanceToLine(point: Point, line: readonly Point[]): number {
  const distances = segmentsOf(line).map(([a, b]) => {
    const along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
    return distance(point, between(a, b, Math.min(1, Math.max(0, along))));
  });
  return Math.min(...distances);
}

export function between(a: Point, b: Point, fraction: number): Point {
  return { x: a.x + (b.x - a.x) * fraction, y: a.y + (b.y - a.y) * fraction };
}

export function lengthOf(line: readonly Point[]): number {
  return segmentsOf(line).reduce((sum, [a, b]) => sum + distance(a, b), 0);
}

/** The space between two boxes along each axis; negative where they overlap on it. */
export function gapBetween(a: Box, b: Box): Point {
  return { x: Math.max(a.x - right(b), b.x - right(a)), y: Math.max(a.y - bottom(b), b.y - bottom(a)) };
}

/** The part that two boxes have in common; an empty one if there is none. */
export function intersection(a: Box, b: Box): Box {
  const gap = gapBetween(a, b);
  const side = (space: number, ...most: number[]): number => Math.max(0, Math.min(-space, ...most));
  return {
    x: Math.max(a.x, b.x),
    y: Math.max(a.y, b.y),
    width: side(gap.x, a.width, b.width),
    height: side(gap.y, a.height, b.height),
  };
}

/** A line without repeated points, or points in the middle of a straight stretch. */
export function simplified(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const [before, last] = [kept.at(-2), kept.at(-1)];
    if (last && distance(last, point) < 0.01) continue;
    if (before && last && Math.abs(distance(before, last) + distance(last, point) - distance(before, point)) < 1e-6)
      kept.pop();
    kept.push(point);
  }
  return kept;
}
