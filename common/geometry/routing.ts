import {
  type Box,
  between,
  bottom,
  centre,
  distance,
  encloses,
  grown,
  overlaps,
  type Point,
  right,
  segmentsOf,
  spanning,
  union,
} from "./box.ts";

export interface Terminal {
  /** Empty for a free end. */
  readonly box: Box;
  readonly look?: string;
}

type Side = "right" | "bottom" | "left" | "top";
const SIDES: readonly Side[] = ["right", "bottom", "left", "top"];
const OUTWARD: Record<Side, Point> = {
  right: { x: 1, y: 0 },
  bottom: { x: 0, y: 1 },
  left: { x: -1, y: 0 },
  top: { x: 0, y: -1 },
};

/** How far a connector runs straight out of a shape. No route strays further from the box around its ends. */
export const CLEARANCE = 20;
const COST = { bend: 40, obstacle: 600, ownEnd: 10_000, takenPort: 3000 };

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

/** Where the line from a shape's centre towards a point leaves its outline. */
function edgeTowards(terminal: Terminal, target: Point): Point {
  const start = centre(terminal.box);
  if (terminal.box.width === 0 || terminal.box.height === 0) return start;
  let [inside, outside] = [0, 1];
  for (let round = 0; round < 24; round++) {
    const middle = (inside + outside) / 2;
    if (isWithinLook(terminal, between(start, target, middle))) inside = middle;
    else outside = middle;
  }
  return between(start, target, inside);
}

function portOf(box: Box, side: Side): Point {
  const { x, y } = centre(box);
  return { x: x + (OUTWARD[side].x * box.width) / 2, y: y + (OUTWARD[side].y * box.height) / 2 };
}

function stepOut(point: Point, side: Side, length: number): Point {
  return { x: point.x + OUTWARD[side].x * length, y: point.y + OUTWARD[side].y * length };
}

/** The middle of each side, moved outwards. */
export function portsAround(box: Box, gap: number): Point[] {
  return SIDES.map((side) => stepOut(portOf(box, side), side, gap));
}

function simplified(points: readonly Point[]): Point[] {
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

function isRounded({ look }: Terminal): boolean {
  return look === "ellipse" || cornersOf(look) !== undefined;
}

/** One straight line between facing sides, where the shapes stand across from each other. */
function straightAcross(from: Terminal, to: Terminal): Point[][] {
  const small =
    isRounded(from) !== isRounded(to)
      ? isRounded(from)
        ? from
        : to
      : from.box.width * from.box.height <= to.box.width * to.box.height
        ? from
        : to;
  const large = small === from ? to : from;
  const middle = centre(small.box);
  const room = isRounded(large) ? { ...centre(large.box), width: 0, height: 0 } : grown(large.box, -12);
  const [a, b] = [from.box, to.box];
  const lines: Point[][] = [];
  if (middle.y >= room.y && middle.y <= bottom(room) && (right(a) < b.x || right(b) < a.x)) {
    lines.push((right(a) < b.x ? [right(a), b.x] : [a.x, right(b)]).map((x) => ({ x, y: middle.y })));
  }
  if (middle.x >= room.x && middle.x <= right(room) && (bottom(a) < b.y || bottom(b) < a.y)) {
    lines.push((bottom(a) < b.y ? [bottom(a), b.y] : [a.y, bottom(b)]).map((y) => ({ x: middle.x, y })));
  }
  return lines;
}

function elbowCandidates(from: Box, to: Box): Point[][] {
  const around = grown(union([from, to]), CLEARANCE);
  return SIDES.flatMap((exit) =>
    SIDES.flatMap((entry) => {
      const [start, end] = [portOf(from, exit), portOf(to, entry)];
      const reach =
        from === to
          ? CLEARANCE
          : Math.min(CLEARANCE, Math.max(Math.abs(start.x - end.x), Math.abs(start.y - end.y)) / 2);
      const [a, b] = [stepOut(start, exit, from.width ? reach : 0), stepOut(end, entry, to.width ? reach : 0)];
      const throughX = (x: number): Point[] => [start, a, { x, y: a.y }, { x, y: b.y }, b, end];
      const throughY = (y: number): Point[] => [start, a, { x: a.x, y }, { x: b.x, y }, b, end];
      return [
        ...[(a.x + b.x) / 2, a.x, b.x, around.x, right(around)].map(throughX),
        ...[(a.y + b.y) / 2, around.y, bottom(around)].map(throughY),
      ].map(simplified);
    }),
  );
}

function costOf(
  line: readonly Point[],
  ends: readonly Box[],
  obstacles: readonly Box[],
  takenPorts: readonly Point[],
): number {
  let cost = (line.length - 2) * COST.bend + (line.length < 2 ? Infinity : 0);
  let previous: Point | undefined;
  for (const [a, b] of segmentsOf(line)) {
    const span = spanning(a, b);
    cost += span.width + span.height;
    const doublesBack = previous && (previous.x - a.x) * (b.x - a.x) + (previous.y - a.y) * (b.y - a.y) > 0;
    if (doublesBack || ends.some((box) => overlaps(span, box))) cost += COST.ownEnd;
    for (const box of obstacles) if (overlaps(grown(span, 4), box)) cost += COST.obstacle;
    previous = a;
  }
  const tips = [line[0], line.at(-1)];
  return (
    cost + takenPorts.filter((port) => tips.some((tip) => tip && distance(tip, port) < 12)).length * COST.takenPort
  );
}

/** From a shape to the nearest edge of a container around it. */
function outwards(inner: Box, outer: Box): Point[] {
  const lines = SIDES.map((side) => {
    const [start, edge] = [portOf(inner, side), portOf(outer, side)];
    return [start, OUTWARD[side].x ? { x: edge.x, y: start.y } : { x: start.x, y: edge.y }] as const;
  });
  return lines.sort((a, b) => distance(...a) - distance(...b))[0]?.slice() ?? [];
}

export function straightRoute(from: Terminal, to: Terminal): Point[] {
  return [edgeTowards(from, centre(to.box)), edgeTowards(to, centre(from.box))];
}

/** The cheapest right-angled line between two shapes: short, with few bends, around its own ends and what it can of the rest. */
export function elbowRoute(
  from: Terminal,
  to: Terminal,
  obstacles: readonly Box[] = [],
  takenPorts: readonly Point[] = [],
): Point[] {
  if (from.box !== to.box && encloses(to.box, from.box)) return outwards(from.box, to.box);
  if (from.box !== to.box && encloses(from.box, to.box)) return outwards(to.box, from.box).reverse();
  const ends = [from.box, to.box].filter(({ width }) => width > 0).map((box) => grown(box, -0.5));
  const cost = (line: Point[]): number => costOf(line, ends, obstacles, takenPorts);
  const straight = straightAcross(from, to);
  const clear = straight.find((line) => costOf(line, ends, obstacles, takenPorts) === costOf(line, [], [], []));
  let best = clear ?? straightRoute(from, to);
  let lowest = Infinity;
  for (const line of clear ? [] : [...straight, ...elbowCandidates(from.box, to.box)]) {
    const price = cost(line);
    if (price < lowest - 0.01) [best, lowest] = [line, price];
  }
  // A triangle's outline does not reach the middle of every side of its box.
  return best.map((point, index) => {
    const terminal = index === 0 ? from : index === best.length - 1 ? to : undefined;
    return terminal?.look?.startsWith("triangle") ? edgeTowards(terminal, point) : point;
  });
}
