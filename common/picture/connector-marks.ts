import type { ConnectorRole } from "../diagram/meaning.ts";
import type { Connector } from "../diagram/model.ts";
import type { RouteRole } from "../diagram/steps/roles.ts";
import { type Box, between, distance, distanceToLine, type Point, segmentsOf } from "../geometry/box.ts";
import type { Route } from "../geometry/lines/router.ts";
import { captionMarks } from "./caption-marks.ts";
import { type DrawingKit, type Mark, polygon } from "./marks.ts";
import { resolveColour, type Theme } from "./theme.ts";

const CORNER = 8;
const HOP = 5;
/** From afar, an arrowhead grows to so many times its size. */
const LARGEST_HEAD = 2.2;
const DASHES: Record<ConnectorRole, readonly number[] | undefined> = {
  step: undefined,
  reference: [7, 4],
  documentation: [1.5, 4],
};

function connectorColour(connector: Connector, role: ConnectorRole, theme: Theme): string {
  const usual =
    role === "reference"
      ? theme.colours.blue[1]
      : role === "documentation"
        ? theme.muted
        : connector.onError
          ? theme.error
          : theme.colours.purple[1];
  return resolveColour(theme, connector.stroke, "ink") ?? usual;
}

/** A line as path data, with round corners and an arc at each hop. */
export function linePath(line: readonly Point[], hops: readonly Point[] = []): string {
  const at = ({ x, y }: Point): string => `${Number(x.toFixed(2))} ${Number(y.toFixed(2))}`;
  const stretches = segmentsOf(line).map(([start, end]) => {
    const length = distance(start, end);
    const spans: [number, number][] = [];
    for (const hop of hops.filter((point) => distanceToLine(point, [start, end]) < 0.01)) {
      const [along, last] = [distance(start, hop), spans.at(-1)];
      // One arc clears lines that lie close together.
      if (last && along - HOP < last[1]) last[1] = Math.min(length, along + HOP);
      else spans.push([Math.max(0, along - HOP), Math.min(length, along + HOP)]);
    }
    const point = (along: number): string => at(between(start, end, along / (length || 1)));
    // Every hop rises upwards, or on an upright stretch to the right.
    const sweep = Number(end.x > start.x || (end.x === start.x && end.y > start.y));
    const tilt = Math.round((Math.atan2(end.y - start.y, end.x - start.x) * 180) / Math.PI);
    const arcs = spans.map(
      ([from, to]) => `L${point(from)}A${Number(((to - from) / 2).toFixed(2))} ${HOP} ${tilt} 0 ${sweep} ${point(to)}`,
    );
    const free = (room: number): number => Math.min(CORNER, length / 2, room);
    return {
      end,
      arcs: arcs.join(""),
      afterCorner: point(free(spans[0]?.[0] ?? CORNER)),
      beforeCorner: point(length - free(length - (spans.at(-1)?.[1] ?? 0))),
    };
  });
  const parts = stretches.map(({ end, arcs, beforeCorner }, index) => {
    const next = stretches[index + 1];
    return arcs + (next ? `L${beforeCorner}Q${at(end)} ${next.afterCorner}` : `L${at(end)}`);
  });
  return line[0] ? `M${at(line[0])}${parts.join("")}` : "";
}

export function arrowhead(
  tip: Point | undefined,
  from: Point | undefined,
  cap: string,
  colour: string,
  solid: boolean,
  weight: number,
): Mark[] {
  if (cap === "none" || !tip || !from || distance(tip, from) === 0) return [];
  const unit = distance(tip, from) / Math.min(weight, LARGEST_HEAD);
  const [dx, dy] = [(from.x - tip.x) / unit, (from.y - tip.y) / unit];
  const barb = (side: number): Point => ({ x: tip.x + dx * 9 - dy * 4.5 * side, y: tip.y + dy * 9 + dx * 4.5 * side });
  if (cap === "diamond")
    return [
      {
        type: "path",
        path: polygon([tip, barb(1), { x: tip.x + dx * 18, y: tip.y + dy * 18 }, barb(-1)]),
        fill: colour,
      },
    ];
  const path = polygon([barb(1), { x: tip.x + dx, y: tip.y + dy }, barb(-1)]);
  return [
    {
      type: "path",
      path: solid ? path : path.slice(0, -1),
      stroke: colour,
      width: 1.5 * weight,
      fill: solid ? colour : undefined,
    },
  ];
}

/** The bar across a line, `gap` from one of its ends, at which a parallel branch begins or ends. */
function barMarks(line: readonly Point[], gap: number, colour: string, weight: number): Mark[] {
  const [tip, next] = line;
  const length = tip && next ? distance(tip, next) : 0;
  if (!tip || !next || length === 0) return [];
  const { x, y } = between(tip, next, Math.min(1, gap / length));
  const reach = (7 * Math.min(weight, LARGEST_HEAD)) / length;
  const [dx, dy] = [(next.y - tip.y) * reach, (tip.x - next.x) * reach];
  const path = linePath([
    { x: x - dx, y: y - dy },
    { x: x + dx, y: y + dy },
  ]);
  return [{ type: "path", path, stroke: colour, width: 3.5 * weight }];
}

/**
 * Steps are solid with a filled head, references dashed, and documentation dotted and grey. The line is the first mark.
 */
export function connectorMarks(
  connector: Connector,
  role: ConnectorRole,
  { line, hops, label }: Route,
  kit: DrawingKit,
  parallel?: Pick<RouteRole, "forks" | "joins">,
  weight = 1,
  labelFrame?: Box,
): Mark[] {
  const colour = connectorColour(connector, role, kit.theme);
  const marks: Mark[] = [
    {
      type: "path",
      path: linePath(line, hops),
      stroke: colour,
      width: (role === "documentation" ? 1.3 : 1.6) * weight,
      // By a power of two, so that the pieces of a long line still hold whole patterns.
      dash: DASHES[role]?.map((length) => length * Math.min(8, 2 ** Math.round(Math.log2(weight)))),
    },
  ];
  const [tail, head] = connector.caps ?? [
    connector.arrow === "both" ? "arrow" : "none",
    connector.arrow === "none" ? "none" : "arrow",
  ];
  marks.push(
    ...arrowhead(line.at(-1), line.at(-2), head, colour, role === "step", weight),
    ...arrowhead(line[0], line[1], tail, colour, false, weight),
  );
  const barColour = kit.theme.colours.teal[1];
  if (parallel?.forks) marks.push(...barMarks(line, 6, barColour, weight));
  if (parallel?.joins)
    marks.push(...barMarks(line.toReversed(), 10 * Math.min(weight, LARGEST_HEAD) + 4, barColour, weight));
  const tint = kit.theme.colours[connector.onError ? "red" : "purple"][0];
  const fill = connector.stroke === undefined ? tint : kit.theme.panel;
  return label ? [...marks, ...captionMarks(label, { fill, ink: colour }, labelFrame ?? label.box, kit.theme)] : marks;
}
