import { type Box, between, centre, distanceToLine, grown, holds, type Point, segmentsOf, simplified } from "../box.ts";
import { isSloped, OUTWARD, type Side, sideTowards, stepOut, type Terminal } from "../outline.ts";
import { ROOM } from "./lattice.ts";
import { CORNER_ROOM } from "./ports.ts";

/** What makes the router draw a line that the user has reshaped. `bends` are on the canvas. */
export interface Reshaped {
  readonly fromSide?: Side;
  readonly toSide?: Side;
  readonly bends: readonly Point[];
}

/** The place of the stretch that is nearest to a point. */
export function stretchNearest(line: readonly Point[], point: Point): number {
  const gaps = segmentsOf(line).map((stretch) => distanceToLine(point, stretch));
  return gaps.indexOf(Math.min(...gaps));
}

/** The side of a box that a point lies straight in front of. */
function sideFacing(box: Box, point: Point): Side | undefined {
  const middle = centre(box);
  if (holds(box, point)) return undefined;
  if (Math.abs(point.y - middle.y) <= box.height / 2) return point.x > middle.x ? "right" : "left";
  if (Math.abs(point.x - middle.x) <= box.width / 2) return point.y > middle.y ? "bottom" : "top";
  return undefined;
}

/** The bend that leads from an end to a line whose tip has been moved, if the tip is no longer on its side. */
function leadOut(end: Terminal, side: Side, was: Point, tip: Point): Point[] {
  const [axis, size] = OUTWARD[side].x ? (["y", "height"] as const) : (["x", "width"] as const);
  const middle = centre(end.box);
  const [offset, half] = [Math.abs(tip[axis] - middle[axis]), end.box[size] / 2];
  if (tip[axis] === was[axis] || offset <= (isSloped(end) ? 0 : half - CORNER_ROOM)) return [];
  // Well clear of the shape, the line leaves by the side that it has been pulled to.
  return [offset >= half + CORNER_ROOM ? { ...middle, [axis]: tip[axis] } : stepOut(tip, side, 2 * ROOM.shape)];
}

/** A right-angled line after some of its stretches have been moved sideways, so that they pass through a point. */
export function withStretchesAt(
  { from, to }: { readonly from: Terminal; readonly to: Terminal },
  line: readonly Point[],
  stretches: readonly number[],
  point: Point,
): Reshaped {
  const moved = [...line];
  for (const index of stretches) {
    const axis = line[index]?.y === line[index + 1]?.y ? "y" : "x";
    for (const place of [index, index + 1]) moved[place] = { ...(moved[place] ?? point), [axis]: point[axis] };
  }
  const [start = point, second = point, last = point, end = point] = [line[0], line[1], line.at(-2), line.at(-1)];
  const [exit, entry] = [sideTowards(start, second), sideTowards(end, last)];
  const [tail = start, head = end] = [moved[0], moved.at(-1)];
  const [out, back] = [leadOut(from, exit, start, tail), leadOut(to, entry, end, head)];
  const corners = simplified([out[0] ?? tail, ...moved.slice(1, -1), back[0] ?? head]).slice(
    out.length > 0 ? 0 : 1,
    back.length > 0 ? undefined : -1,
  );
  const isOutside = (bend: Point): boolean =>
    ![from, to].some(
      ({ box }) => holds(grown(box, -1), bend) && !(holds(box, start) && holds(box, end) && from.box !== to.box),
    );
  const bends = corners.length > 0 ? corners.filter(isOutside) : [between(tail, head, 0.5)];
  const sideOf = ({ box }: Terminal, bend: Point | undefined, usual: Side): Side | undefined =>
    box.width === 0 || !bend || holds(box, bend) ? undefined : (sideFacing(box, bend) ?? usual);
  return { bends, fromSide: sideOf(from, bends[0], exit), toSide: sideOf(to, bends.at(-1), entry) };
}
