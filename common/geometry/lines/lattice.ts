import {
  type Box,
  between,
  bottom,
  distance,
  grown,
  type Point,
  pointBox,
  right,
  segmentsOf,
  spanning,
} from "../box.ts";
import { bordersOf, type Surroundings } from "./surroundings.ts";

/** The price of breaking a rule, in pixels of line: more than any way round. */
export const FAULT = 100_000;
/** The room that a line likes to have beside a shape, a text, a border and another line, and the least it accepts. */
export const ROOM = { shape: 20, text: 13, border: 12, line: 16, least: 7 };
const TOLL = { line: 220, border: 120 };

/** A hop any nearer to the tip of another line would touch its arrowhead. */
const HEAD = 28;

function lastStretches(lines: Surroundings["lines"]): [Point, Point][] {
  return lines.flatMap((line) => segmentsOf(line.slice(-2)));
}

function ascending(values: readonly number[]): Float64Array {
  return Float64Array.from(new Set(values)).sort();
}

/** The first place in an ascending list that holds `value` or more. */
export function placeOf(values: Float64Array, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((values[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The coordinates along which a line could usefully run. `isTight` adds those that squeeze between things. */
export function tracksAmong(around: Surroundings, ends: readonly Box[], isTight: boolean): [number[], number[]] {
  const [xs, ys]: [number[], number[]] = [[], []];
  const beside = (box: Box, ...gaps: number[]): void => {
    for (const gap of isTight ? gaps : gaps.slice(0, 1)) {
      if (box.width > 0 || box.height > 0) {
        xs.push(Math.floor(box.x - gap), Math.ceil(right(box) + gap));
        ys.push(Math.floor(box.y - gap), Math.ceil(bottom(box) + gap));
      }
    }
  };
  for (const box of [...around.solids, ...ends]) beside(box, ROOM.shape, 12, 8);
  for (const box of around.texts) beside(box, ROOM.text, 6);
  for (const box of around.frames) {
    beside(box, -ROOM.border, -8);
    beside(box, ROOM.border, 8);
  }
  for (const [a, b] of around.lines.flatMap(segmentsOf)) {
    for (const gap of isTight ? [ROOM.line, 8] : [ROOM.line]) {
      if (a.x === b.x) xs.push(a.x - gap, a.x + gap);
      else if (a.y === b.y) ys.push(a.y - gap, a.y + gap);
    }
  }
  for (const [before, tip] of lastStretches(around.lines)) {
    if (before.y === tip.y) xs.push(Math.round(tip.x) + HEAD * Math.sign(before.x - tip.x));
    else ys.push(Math.round(tip.y) + HEAD * Math.sign(before.y - tip.y));
  }
  return [xs, ys];
}

/** An uneven grid on which each step from a point to the next has a price beyond its length. */
export class Lattice {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** For the step to the right of each point, and the step down from it. Points are numbered row by row. */
  readonly across: Float64Array;
  readonly down: Float64Array;

  constructor(xs: readonly number[], ys: readonly number[]) {
    this.xs = ascending(xs);
    this.ys = ascending(ys);
    this.across = new Float64Array(this.xs.length * this.ys.length);
    this.down = new Float64Array(this.across.length);
  }

  nodeAt({ x, y }: Point): number {
    return placeOf(this.ys, y) * this.xs.length + placeOf(this.xs, x);
  }

  pointOf(node: number): Point {
    return { x: this.xs[node % this.xs.length] ?? 0, y: this.ys[Math.floor(node / this.xs.length)] ?? 0 };
  }

  /** The price of the steps between two points of one row or column. */
  priceBetween(a: Point, b: Point): number {
    const [prices, stride] = a.y === b.y ? [this.across, 1] : [this.down, this.xs.length];
    const [first, last] = [this.nodeAt(a), this.nodeAt(b)];
    let sum = 0;
    for (let node = Math.min(first, last); node < Math.max(first, last); node += stride) sum += prices[node] ?? 0;
    return sum;
  }

  avoid({ solids, texts, frames, lines }: Surroundings): void {
    for (const box of solids) this.avoidShape(box);
    for (const box of texts) {
      for (const isAcross of [true, false]) {
        this.charge(grown(box, 3), isAcross, 0, FAULT);
        this.charge(grown(box, 8), isAcross, 1, 0);
      }
    }
    for (const [a, b] of frames.flatMap(bordersOf)) this.avoidStretch(a, b, ROOM.border, TOLL.border);
    for (const [a, b] of lines.flatMap(segmentsOf)) {
      if (a.x === b.x || a.y === b.y) this.avoidStretch(a, b, ROOM.line, TOLL.line);
      // Nothing can run along a slanting stretch, but its ends are taken.
      else
        for (const end of [a, b])
          for (const isAcross of [true, false]) this.charge(grown(pointBox(end), ROOM.border), isAcross, 0, FAULT);
    }
    for (const [before, tip] of lastStretches(lines)) {
      const head = spanning(tip, between(tip, before, Math.min(1, (HEAD - 4) / (distance(tip, before) || 1))));
      this.charge(grown(head, 1), before.y !== tip.y, 16, 0);
    }
  }

  avoidShape(box: Box): void {
    for (const isAcross of [true, false]) {
      this.charge(box, isAcross, 16, 4 * FAULT);
      this.charge(grown(box, ROOM.least), isAcross, 0, FAULT);
      this.charge(grown(box, ROOM.shape), isAcross, 0.5, 0);
    }
  }

  private avoidStretch(a: Point, b: Point, room: number, toll: number): void {
    const [span, isAcross] = [spanning(a, b), a.y === b.y];
    this.charge(grown(span, ROOM.least), isAcross, 4, FAULT);
    this.charge(grown(span, room), isAcross, 1.5, 0);
    // A sliver just to one side, so that a line pays once for crossing even where the grid has a point on the stretch.
    const sliver = isAcross ? { ...span, height: 1 / 64 } : { ...span, width: 1 / 64 };
    this.charge(sliver, !isAcross, 0, toll);
  }

  /** Adds a price for each pixel, and one for each step, to the steps of one direction that enter a box. */
  private charge(box: Box, isAcross: boolean, perPixel: number, perStep: number): void {
    const [along, tracks, prices] = isAcross ? [this.xs, this.ys, this.across] : [this.ys, this.xs, this.down];
    const [low, high] = isAcross ? [box.x, right(box)] : [box.y, bottom(box)];
    const [near, far] = isAcross ? [box.y, bottom(box)] : [box.x, right(box)];
    const [stepStride, trackStride] = isAcross ? [1, this.xs.length] : [this.xs.length, 1];
    const [firstTrack, lastTrack] = [placeOf(tracks, near + 1 / 128), placeOf(tracks, far)];
    for (let step = Math.max(0, placeOf(along, low) - 1); step < along.length - 1; step++) {
      const start = along[step] ?? 0;
      if (start >= high) break;
      const inside = Math.min(high, along[step + 1] ?? 0) - Math.max(low, start);
      for (let track = firstTrack; inside > 0 && track < lastTrack; track++) {
        const node = step * stepStride + track * trackStride;
        prices[node] = (prices[node] ?? 0) + inside * perPixel + perStep;
      }
    }
  }
}
