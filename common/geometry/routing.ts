import {
  type Box,
  centre,
  distance,
  grown,
  type Point,
  pointBox,
  type Size,
  shifted,
  simplified,
  union,
} from "./box.ts";
import { placeLabel } from "./lines/labels.ts";
import { FAULT } from "./lines/lattice.ts";
import type { LineEnd } from "./lines/ports.ts";
import { type Found, searchLine } from "./lines/search.ts";
import { NOTHING, type Surroundings, solidEnds } from "./lines/surroundings.ts";
import { edgeTowards, OUTWARD, portOf, SIDES, type Side, sideTowards, type Terminal } from "./outline.ts";

// One connector's line, given everything around it. `lines/router.ts` decides what that is, and who goes first.

/** Among more lines than this, trying every pair of sides for the sake of a label would be slow. */
const MOST_TO_RETRY = 60;

export interface LineRequest {
  readonly from: Terminal;
  readonly to: Terminal;
  readonly fromSide?: Side;
  readonly toSide?: Side;
  /** On the canvas. */
  readonly via: readonly Point[];
  readonly isStraight: boolean;
  readonly label?: Size;
  /** The line and its label stay within this. */
  readonly area: Box;
}

export function straightRoute(from: Terminal, to: Terminal): Point[] {
  return [edgeTowards(from, centre(to.box)), edgeTowards(to, centre(from.box))];
}

/** A right-angled line that knows of no other lines. */
export function elbowRoute(from: Terminal, to: Terminal, solids: readonly Box[] = []): Point[] {
  const area = grown(union([from.box, to.box, ...solids]), 40);
  return elbowLine({ from, to, via: [], isStraight: false, area }, { ...NOTHING, solids }).line;
}

function slantingLine({ from, to, fromSide, toSide, via }: LineRequest, around: Surroundings): Point[] {
  const aim = (end: Terminal, side: Side | undefined): Point => (side ? portOf(end.box, side) : centre(end.box));
  const tip = (end: Terminal, side: Side | undefined, next: Point): Point =>
    edgeTowards(end, side ? aim(end, side) : next);
  const [next = aim(to, toSide), last = aim(from, fromSide)] = [via[0], via.at(-1)];
  const line = [tip(from, fromSide, next), ...via, tip(to, toSide, last)];
  const isTaken = (tips: Point[]): boolean =>
    around.lines.some(
      (other) => other.length === 2 && other.every((end) => tips.some((own) => distance(own, end) < 4)),
    );
  if (via.length > 0 || !isTaken(line)) return line;
  // Between the same two shapes, each line runs beside the one before.
  const [a, b] = [centre(from.box), centre(to.box)];
  const length = distance(a, b) || 1;
  const beside = [12, -12, 24, -24].map((gap) => {
    const by = { x: ((a.y - b.y) / length) * gap, y: ((b.x - a.x) / length) * gap };
    return [edgeTowards(from, shifted(b, by), shifted(a, by)), edgeTowards(to, shifted(a, by), shifted(b, by))];
  });
  return beside.find((tips) => !isTaken(tips)) ?? line;
}

/** Joins points at right angles, turning so as not to double back. */
function squared(points: readonly Point[]): Point[] {
  const line = points.slice(0, 1);
  for (const point of points.slice(1)) {
    const [before, last = point] = [line.at(-2), line.at(-1)];
    const way = OUTWARD[before ? sideTowards(before, last) : "bottom"];
    const isAhead = way.x * (point.x - last.x) + way.y * (point.y - last.y) > 0;
    const isLevelFirst = before ? isAhead === (way.x !== 0) : true;
    if (point.x !== last.x && point.y !== last.y)
      line.push(isLevelFirst ? { x: point.x, y: last.y } : { x: last.x, y: point.y });
    line.push(point);
  }
  return simplified(line);
}

/** The user's points are joined as they are; only the ways to the first and from the last are searched for. */
function lineThrough(from: LineEnd, to: LineEnd, { via, area }: LineRequest, around: Surroundings): Found {
  const middle = squared(via);
  const stop = (point = centre(area), next?: Point): LineEnd => ({
    box: pointBox(point),
    sides: SIDES.filter((side) => !next || side !== sideTowards(point, next)),
  });
  const beside = (end: Terminal, ...lines: Point[][]): Surroundings => ({
    ...around,
    solids: [...around.solids, ...solidEnds(from, to).filter((box) => box !== end.box)],
    lines: [...around.lines, ...lines],
  });
  const first = searchLine(from, stop(middle[0], middle[1]), beside(from), area);
  const sofar = simplified([...first.line, ...middle]);
  const last = searchLine(stop(sofar.at(-1), sofar.at(-2)), to, beside(to, sofar.slice(0, -2)), area);
  return { line: simplified([...sofar, ...last.line]), price: first.price + last.price };
}

function elbowLine(request: LineRequest, around: Surroundings): Found {
  const { fromSide, toSide, via, area } = request;
  const from = { ...request.from, sides: fromSide && [fromSide] };
  const to = { ...request.to, sides: toSide && [toSide] };
  if (via.length > 0) return lineThrough(from, to, request, around);
  if (from.box !== to.box) return searchLine(from, to, around, area);
  if (fromSide && fromSide === toSide) return searchLine({ ...from, half: 1 }, { ...to, half: -1 }, around, area);
  // A loop goes round a corner.
  const isLevel = (side: Side): boolean => OUTWARD[side].x !== 0;
  const leavesLevel = fromSide ? isLevel(fromSide) : !toSide || !isLevel(toSide);
  const exits = from.sides ?? SIDES.filter((side) => isLevel(side) === leavesLevel);
  const entries = to.sides ?? SIDES.filter((side) => isLevel(side) !== leavesLevel);
  return searchLine({ ...from, sides: exits }, { ...to, sides: entries }, around, area);
}

/** A connector's line and the place of its label. Where the best line has no room for the label, it takes a longer one. */
export function routeAmong(request: LineRequest, around: Surroundings): { line: Point[]; label?: Box } {
  const { from, to, label: size, area } = request;
  const isSlanting = request.isStraight && (from.box !== to.box || request.via.length > 0);
  const first = isSlanting ? { line: slantingLine(request, around), price: 0 } : elbowLine(request, around);
  if (!size) return { line: first.line };
  const withEnds = { ...around, solids: [...around.solids, ...solidEnds(from, to)] };
  const labelled = ({ line, price }: Found): Found & { label: Box } => {
    const place = placeLabel(line, size, withEnds, area);
    return { line, label: place.box, price: price + place.price };
  };
  const best = labelled(first);
  if (best.price < FAULT || first.price >= FAULT || isSlanting || request.via.length > 0) return best;
  if (around.lines.length > MOST_TO_RETRY) return best;
  const sides = (fixed: Side | undefined): readonly Side[] => (fixed ? [fixed] : SIDES);
  return sides(request.fromSide)
    .flatMap((fromSide) => sides(request.toSide).map((toSide) => ({ ...request, fromSide, toSide })))
    .map((other) => labelled(elbowLine(other, around)))
    .reduce((least, other) => (other.price < Math.min(FAULT, least.price) ? other : least), best);
}
