import { type Box, bottom, centre, gapBetween, grown, overlaps, type Point, right, spanning } from "../box.ts";
import { isSloped, OUTWARD, onOutline, portOf, SIDES, type Side, stepOut, type Terminal } from "../outline.ts";
import { FAULT, type Lattice, ROOM } from "./lattice.ts";
import { surrounds } from "./surroundings.ts";

/** An end of a line, and where on its shape it may lie. */
export interface LineEnd extends Terminal {
  /** Any side, if absent. */
  readonly sides?: readonly Side[];
  /** Keeps to one half of a side: -1 for the left or upper, 1 for the other. */
  readonly half?: number;
}

/** A place at which a line can leave a shape. */
export interface Port {
  /** On the side of the shape's box. */
  readonly point: Point;
  readonly side: Side;
  /** Where the line may first turn. */
  readonly turn: Point;
  /** The direction from `point` to `turn`, as a place in `SIDES`. */
  readonly heading: number;
  readonly price: number;
}

/** A line keeps this far from the corners of a box. */
export const CORNER_ROOM = 12;
/** Beyond this from the middle of a long side, one place is nearly as good as another. */
const NEAR_MIDDLE = 112;
/** Makes the choice between equal lines a matter of habit: out to the right or downwards, in from the left or above. */
const HABIT: Readonly<Record<Side, number>> = { right: 0, bottom: 0.25, left: 1, top: 0.75 };

/** How far a line runs straight from a side: less where the other end is close in front, and inwards from a frame. */
function stubOf(end: Terminal, other: Terminal, side: Side, isTight: boolean): number {
  if (end.box.width === 0) return 0;
  if (surrounds(end, other)) return -8;
  const [gap, towards] = [gapBetween(end.box, other.box), OUTWARD[side]];
  const [from, to] = [centre(end.box), centre(other.box)];
  const isFacing = (to.x - from.x) * towards.x + (to.y - from.y) * towards.y > 0;
  const space = isFacing ? (towards.x ? gap.x : gap.y) : 0;
  const usual = isTight || surrounds(other, end) ? 12 : ROOM.shape;
  return space > 0 ? Math.min(usual, space / 2) : usual;
}

/** The coordinates that a lattice needs for the ports of an end. */
export function portTracks(end: Terminal, other: Terminal, isTight: boolean): [number[], number[]] {
  const { box } = end;
  const turns = SIDES.map((side) => stepOut(portOf(box, side), side, stubOf(end, other, side, isTight)));
  const middle = centre(box);
  const beside = box.width === 0 ? [] : [-ROOM.line, ROOM.line, ...(isTight ? [-8, 8] : [])];
  return [
    [box.x, right(box), ...turns.map(({ x }) => x), ...beside.map((gap) => middle.x + gap)],
    [box.y, bottom(box), ...turns.map(({ y }) => y), ...beside.map((gap) => middle.y + gap)],
  ];
}

function offsetPrice(end: Terminal, other: Terminal, offset: number, isStart: boolean): number {
  if (offset === 0) return 0;
  const area = ({ width, height }: Box): number => width * height;
  // A little more than the length that it saves, so that a line stays as near the middle as it can.
  const slide = Math.min(offset, NEAR_MIDDLE) * (area(end.box) <= area(other.box) ? 1.25 : 1.125) + offset / 16;
  if (end.look === "diamond") return slide + (isStart ? 1600 : 360);
  return slide + (isSloped(end) ? 80 : 36);
}

/** Every place on an end's sides that the lattice reaches, priced by what lies before it and how far off centre it is. */
export function portsOn(lattice: Lattice, end: LineEnd, other: Terminal, isStart: boolean, isTight: boolean): Port[] {
  const isFrame = surrounds(end, other);
  const inTheWay = other.box === end.box || surrounds(other, end) ? undefined : grown(other.box, -0.25);
  return (end.sides ?? SIDES).flatMap((side) => {
    const middle = portOf(end.box, side);
    const isUpright = OUTWARD[side].x !== 0;
    const length = isUpright ? end.box.height : end.box.width;
    // On a slope, the lines into neighbouring sides would meet if they went further than a quarter.
    const most = Math.max(
      0,
      isSloped(end) ? length / 4 - 3 : length / 2 - (isTight ? 3 : CORNER_ROOM),
      end.half ? ROOM.line : 0,
    );
    const stub = stubOf(end, other, side, isTight);
    const heading = (SIDES.indexOf(side) + (isFrame ? 2 : 0)) % 4;
    // Counting from near the shape's middle keeps a wide shape from favouring its narrow sides over a line with fewer bends.
    const depth = isFrame ? 0 : 0.75 * Math.min(NEAR_MIDDLE, (isUpright ? end.box.width : end.box.height) / 2);
    const ports: Port[] = [];
    for (const track of isUpright ? lattice.ys : lattice.xs) {
      const offset = track - (isUpright ? middle.y : middle.x);
      if (Math.abs(offset) > most || (end.half && offset * end.half < ROOM.line)) continue;
      const point = isUpright ? { x: middle.x, y: track } : { x: track, y: middle.y };
      const turn = stepOut(point, side, stub);
      const price =
        depth +
        Math.abs(stub) +
        lattice.priceBetween(point, turn) +
        (isFrame ? 0 : offsetPrice(end, other, Math.abs(offset), isStart)) +
        (isStart ? HABIT[side] : 1 - HABIT[side]) +
        (inTheWay && inTheWay.width > 0 && overlaps(spanning(point, turn), inTheWay) ? 8 * FAULT : 0);
      ports.push({ point, side, turn, heading, price });
    }
    return ports;
  });
}

export function tipOf(end: Terminal, { side, point }: Port): Point {
  return onOutline(end, side, point);
}
