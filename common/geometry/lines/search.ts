import FlatQueue from "flatqueue";
import { type Box, bottom, centre, gapBetween, type Point, pointBox, right, simplified, union } from "../box.ts";
import { FAULT, Lattice, ROOM, tracksAmong } from "./lattice.ts";
import { type LineEnd, type Port, portsOn, portTracks, tipOf } from "./ports.ts";
import { type Surroundings, solidEnds } from "./surroundings.ts";

const BEND = 44;
/** A lattice with more points than this is thinned out, and searched in haste. */
const MOST_POINTS = 12_000;
/** In haste, the way that is left counts this many times. The line is then good, but need not be the best. */
const HASTE = 2.5;

export interface Found {
  readonly line: Point[];
  /** `FAULT` or more if the line breaks a rule. */
  readonly price: number;
}

/** The middle of the space between two boxes, where a line that could turn anywhere looks best. */
function midway(a: Box, b: Box): Point {
  const [gap, middle] = [gapBetween(a, b), centre(union([a, b]))];
  return {
    x: gap.x > 0 ? Math.min(right(a), right(b)) + gap.x / 2 : middle.x,
    y: gap.y > 0 ? Math.min(bottom(a), bottom(b)) + gap.y / 2 : middle.y,
  };
}

/** A* over the lattice. A state is a point and the heading with which the line reaches it, as `node * 4 + heading`. */
function cheapest(
  lattice: Lattice,
  starts: readonly Port[],
  goals: readonly Port[],
  middle: Point,
  haste: number,
): { start: Port; goal: Port; turns: Point[]; price: number } | undefined {
  const { xs, ys, across, down } = lattice;
  const columns = xs.length;
  const prices = new Float64Array(across.length * 4).fill(Infinity);
  // The state before, or for a first state its place in `starts`, counted down from -1.
  const before = new Int32Array(prices.length);
  const isDone = new Uint8Array(prices.length);
  const goalsAt = new Map<number, Port[]>();
  for (const goal of goals)
    goalsAt.set(lattice.nodeAt(goal.turn), [...(goalsAt.get(lattice.nodeAt(goal.turn)) ?? []), goal]);
  const target = union(goals.map(({ turn }) => pointBox(turn)));
  const [maxX, maxY, leastToFinish] = [right(target), bottom(target), Math.min(...goals.map(({ price }) => price))];
  const queue = new FlatQueue<number>();
  const reach = (state: number, price: number, previous: number): void => {
    if (price >= (prices[state] ?? 0)) return;
    prices[state] = price;
    before[state] = previous;
    const x = xs[(state >> 2) % columns] ?? 0;
    const y = ys[Math.floor((state >> 2) / columns)] ?? 0;
    const dx = Math.max(0, target.x - x, x - maxX);
    const dy = Math.max(0, target.y - y, y - maxY);
    queue.push(state, price + haste * (dx + dy + ((state & 1 ? dx : dy) > 0 ? BEND : 0)) + leastToFinish);
  };
  for (const [index, { turn, heading, price }] of starts.entries())
    reach(lattice.nodeAt(turn) * 4 + heading, price, -1 - index);

  let best: { state: number; goal: Port; price: number } | undefined;
  while ((queue.peekValue() ?? Infinity) < (best?.price ?? Infinity)) {
    const state = queue.pop() ?? 0;
    if (isDone[state]) continue;
    isDone[state] = 1;
    const node = state >> 2;
    const heading = state & 3;
    const price = prices[state] ?? 0;
    const column = node % columns;
    const row = (node - column) / columns;
    const x = xs[column] ?? 0;
    const y = ys[row] ?? 0;
    const turned = price + BEND + (Math.abs(x - middle.x) + Math.abs(y - middle.y)) / 256;
    for (const goal of goalsAt.get(node) ?? []) {
      const total = (goal.heading === (heading ^ 2) ? price : turned) + goal.price;
      if (goal.heading !== heading && total < (best?.price ?? Infinity)) best = { state, goal, price: total };
    }
    for (let next = 0; next < 4; next++) {
      if (next === (heading ^ 2)) continue;
      const way = next < 2 ? 1 : -1;
      const isDown = next & 1;
      const coordinate = isDown ? ys[row + way] : xs[column + way];
      if (coordinate === undefined) continue;
      const neighbour = node + way * (isDown ? columns : 1);
      const step = Math.abs(coordinate - (isDown ? y : x)) + ((isDown ? down : across)[Math.min(node, neighbour)] ?? 0);
      reach(neighbour * 4 + next, (next === heading ? price : turned) + step, state);
    }
  }
  if (!best) return undefined;
  const turns: Point[] = [];
  let { state } = best;
  for (; state >= 0; state = before[state] ?? -1) turns.push(lattice.pointOf(state >> 2));
  const start = starts[-1 - state];
  return start && { start, goal: best.goal, turns: turns.reverse(), price: best.price };
}

function searchOnce(from: LineEnd, to: LineEnd, around: Surroundings, area: Box, isTight: boolean): Found | undefined {
  const [ends, middle] = [solidEnds(from, to), midway(from.box, to.box)];
  const [xs, ys] = tracksAmong(around, ends, isTight);
  const [first, last] = [portTracks(from, to, isTight), portTracks(to, from, isTight)];
  const columns = new Set(xs.filter((x) => x >= area.x && x <= right(area)));
  const rows = new Set(ys.filter((y) => y >= area.y && y <= bottom(area)));
  const isHasty = columns.size * rows.size > MOST_POINTS;
  const pitch = isTight ? ROOM.line / 2 : ROOM.line;
  const thinned = (tracks: Set<number>): number[] =>
    [...tracks].map((track) => (isHasty ? Math.round(track / pitch) * pitch : track));
  const lattice = new Lattice(
    [middle.x, ...first[0], ...last[0], ...thinned(columns)],
    [middle.y, ...first[1], ...last[1], ...thinned(rows)],
  );
  lattice.avoid(around);
  // The ports are priced before the ends become obstacles, because every port lies within its own end's margin.
  const [starts, goals] = [portsOn(lattice, from, to, true, isTight), portsOn(lattice, to, from, false, isTight)];
  for (const box of ends) lattice.avoidShape(box);
  const way = cheapest(lattice, starts, goals, middle, isHasty ? HASTE : 1);
  return (
    way && {
      line: simplified([tipOf(from, way.start), ...way.turns, tipOf(to, way.goal)]),
      price: way.price,
    }
  );
}

/** The cheapest right-angled line between two ends within an area: short, with few bends and crossings, and clear. */
export function searchLine(from: LineEnd, to: LineEnd, around: Surroundings, area: Box): Found {
  const roomy = searchOnce(from, to, around, area, false);
  if (roomy && roomy.price < FAULT) return roomy;
  const tight = searchOnce(from, to, around, area, true);
  const best = tight && (!roomy || tight.price < roomy.price) ? tight : roomy;
  return best ?? { line: [centre(from.box), centre(to.box)], price: Infinity };
}
