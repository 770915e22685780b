import { ancestorsOf, type Connector, type Diagram, shapeAtEnd } from "../../diagram/model.ts";
import { type Box, gapBetween, grown, intersection, type Point, pointBox, shifted, storable, union } from "../box.ts";
import { originOf } from "../placement.ts";
import { ROOM } from "./lattice.ts";

/** How far a line may stray from the box around its ends: at least, and at most when they are far apart. */
const DETOUR = { least: 160, most: 640 };

/** The innermost container that holds both ends of a connector. Its `via` is measured from that one's corner. */
export function homeOf(diagram: Diagram, connector: Pick<Connector, "from" | "to">): string | undefined {
  const [from, to] = [shapeAtEnd(diagram, connector.from), shapeAtEnd(diagram, connector.to)];
  if (!from || !to) return undefined;
  if (from.in === to.in) return from.in;
  const around = ancestorsOf(diagram, to);
  return ancestorsOf(diagram, from).find((container) => around.includes(container))?.id;
}

/** A connector's `via`, on the canvas. */
export function viaOf(diagram: Diagram, connector: Connector): Point[] {
  if (!connector.via) return [];
  const origin = originOf(diagram, homeOf(diagram, connector));
  return connector.via.map(([x, y]) => shifted({ x, y }, origin));
}

/** Points on the canvas, as the `via` of a connector with these ends. */
export function toVia(
  diagram: Diagram,
  ends: Pick<Connector, "from" | "to">,
  points: readonly Point[],
): Connector["via"] {
  const origin = originOf(diagram, homeOf(diagram, ends));
  // Halves are kept, because the middle of a shape can lie on one.
  const tidy = (value: number): number => storable(value, 0.5);
  return points.length > 0 ? points.map(({ x, y }) => [tidy(x - origin.x), tidy(y - origin.y)]) : undefined;
}

/** The area in which a connector looks for its way. It stays in the container of its ends. */
export function areaFor(from: Box, to: Box, via: readonly Point[], home: Box | undefined): Box {
  const gap = gapBetween(from, to);
  const ends = union([from, to]);
  const wide = grown(ends, Math.min(DETOUR.most, DETOUR.least + Math.max(0, gap.x, gap.y)));
  const needed = [grown(ends, ROOM.shape), ...via.map((point) => grown(pointBox(point), DETOUR.least))];
  return union([home ? intersection(wide, home) : wide, ...needed]);
}
