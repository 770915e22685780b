import { type Box, between, centre, difference, grown, holds, type Point, segmentsOf } from "./box.ts";

/** What a connector ends on. */
export interface Terminal {
  /** Empty for a free end. */
  readonly box: Box;
  readonly look?: string;
}

/** Clockwise, so that a side's number is also that of the direction in which a line leaves it. */
export const SIDES = ["right", "bottom", "left", "top"] as const;
export type Side = (typeof SIDES)[number];
export const OUTWARD: Readonly<Record<Side, Point>> = {
  right: { x: 1, y: 0 },
  bottom: { x: 0, y: 1 },
  left: { x: -1, y: 0 },
  top: { x: 0, y: -1 },
};

/** A look's corners within the unit square; none for a box or an ellipse. */
export function cornersOf(look: string | undefined): Point[] | undefined {
  const corners = (...values: number[]): Point[] =>
    values.flatMap((x, index) => (index % 2 ? [] : { x, y: values[index + 1] ?? 0 }));
  if (look === "diamond") return corners(0.5, 0, 1, 0.5, 0.5, 1, 0, 0.5);
  if (look === "triangle-up") return corners(0.5, 0, 1, 1, 0, 1);
  if (look === "triangle-down") return corners(0, 0, 1, 0, 0.5, 1);
  if (look === "triangle-left") return corners(0, 0.5, 1, 0, 1, 1);
  if (look === "triangle-right") return corners(0, 0, 1, 0.5, 0, 1);
  return undefined;
}

export function isWithinLook({ box, look }: Terminal, point: Point): boolean {
  const [x, y] = [(point.x - box.x) / box.width, (point.y - box.y) / box.height];
  if (look === "ellipse") return Math.hypot(x - 0.5, y - 0.5) <= 0.5;
  const corners = cornersOf(look);
  if (!corners) return x >= 0 && x <= 1 && y >= 0 && y <= 1;
  return segmentsOf([...corners, ...corners.slice(0, 1)]).every(
    ([a, b]) => (b.x - a.x) * (y - a.y) >= (b.y - a.y) * (x - a.x),
  );
}

/** Where the line from within a shape towards a point leaves its outline. */
export function edgeTowards(terminal: Terminal, target: Point, start = centre(terminal.box)): Point {
  if (terminal.box.width === 0 || terminal.box.height === 0) return start;
  let [inside, outside] = [0, 1];
  for (let round = 0; round < 24; round++) {
    const middle = (inside + outside) / 2;
    if (isWithinLook(terminal, between(start, target, middle))) inside = middle;
    else outside = middle;
  }
  return between(start, target, inside);
}

export function portOf(box: Box, side: Side): Point {
  const { x, y } = centre(box);
  return { x: x + (OUTWARD[side].x * box.width) / 2, y: y + (OUTWARD[side].y * box.height) / 2 };
}

export function stepOut(point: Point, side: Side, length: number): Point {
  return { x: point.x + OUTWARD[side].x * length, y: point.y + OUTWARD[side].y * length };
}

/** The middle of each side, moved outwards. */
export function portsAround(box: Box, gap: number): Point[] {
  return SIDES.map((side) => stepOut(portOf(box, side), side, gap));
}

/** Whether the outline leaves the sides of its box. */
export function isSloped({ look }: Pick<Terminal, "look">): boolean {
  return look === "ellipse" || cornersOf(look) !== undefined;
}

/** Where a line that comes straight in at a point of a side meets the outline. */
export function onOutline(terminal: Terminal, side: Side, point: Point): Point {
  if (!isSloped(terminal)) return point;
  const middle = centre(terminal.box);
  const deepest = OUTWARD[side].x ? { x: middle.x, y: point.y } : { x: point.x, y: middle.y };
  const { x, y } = edgeTowards(terminal, point, deepest);
  const tidy = (value: number): number => Math.round(value * 100) / 100;
  return OUTWARD[side].x ? { x: tidy(x), y: point.y } : { x: point.x, y: tidy(y) };
}

/** The side that a line leaves by when it runs from one point towards another. */
export function sideTowards(start: Point, next: Point): Side {
  const [x, y] = [next.x - start.x, next.y - start.y];
  return Math.abs(x) >= Math.abs(y) ? (x >= 0 ? "right" : "left") : y > 0 ? "bottom" : "top";
}

/** The side of a box that a point is within `reach` of; none at a corner, where two are as near. */
export function sideAt(box: Box, point: Point, reach: number): Side | undefined {
  if (!holds(grown(box, reach), point)) return undefined;
  const gapTo = (side: Side): number => {
    const { x, y } = difference(point, portOf(box, side));
    return Math.abs(OUTWARD[side].x ? x : y);
  };
  const [nearest, next] = SIDES.toSorted((a, b) => gapTo(a) - gapTo(b));
  return nearest && next && gapTo(nearest) <= reach && gapTo(next) > gapTo(nearest) + 2 ? nearest : undefined;
}
