import { oneLine } from "../base/text.ts";
import type { ConnectorRole } from "../diagram/meaning.ts";
import type { Connector } from "../diagram/model.ts";
import { type Box, between, centredAt, distance, type Point, segmentsOf } from "../geometry/box.ts";
import { type Mark, polygon, roundedBox, type Studio } from "./marks.ts";
import { SMALL_FONT } from "./shape-marks.ts";
import { truncate } from "./text-layout.ts";
import { resolveColour, type Theme } from "./theme.ts";

const CORNER = 8;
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

/** A connector's own label, followed by the conditions on which it is taken. */
export function connectorCaption(connector: Connector): string {
  const { label, when, if: condition, order, max, maxPer, onError, errorMatch } = connector;
  const value = (item: unknown): string => (item === true ? "yes" : item === false ? "no" : JSON.stringify(item));
  const parts = [
    label,
    when !== undefined && [when].flat().map(value).join(", "),
    condition !== undefined && `${order === undefined ? "" : `${order}. `}if ${condition}`,
    onError && `on ${onError === true ? "error" : onError}${errorMatch === undefined ? "" : ` /${errorMatch}/`}`,
    max !== undefined && `max ${max}${maxPer === "entry" ? " per entry" : ""}`,
  ];
  return oneLine(parts.filter(Boolean).join(" · "));
}

export function linePath(line: readonly Point[]): string {
  const at = ({ x, y }: Point): string => `${x} ${y}`;
  return line
    .map((point, index) => {
      const [before, after] = [line[index - 1], line[index + 1]];
      if (!before || !after) return `${before ? "L" : "M"}${at(point)}`;
      const towards = (other: Point): Point => between(point, other, Math.min(0.5, CORNER / distance(point, other)));
      return `L${at(towards(before))}Q${at(point)} ${at(towards(after))}`;
    })
    .join("");
}

/** The middle of the last long stretch: connectors that fan out share their first. */
export function captionPoint(line: readonly Point[]): Point {
  const segments = segmentsOf(line);
  const longest = Math.max(...segments.map((segment) => distance(...segment)));
  const chosen = segments.findLast((segment) => distance(...segment) >= Math.min(longest, Math.max(56, longest / 2)));
  return chosen ? between(...chosen, 0.5) : (line[0] ?? { x: 0, y: 0 });
}

export function captionOf(
  connector: Connector,
  line: readonly Point[],
  studio: Studio,
): { text: string; box: Box } | undefined {
  const text = truncate(connectorCaption(connector), 190, SMALL_FONT, studio);
  return text === ""
    ? undefined
    : { text, box: centredAt(captionPoint(line), { width: studio.measure(text, SMALL_FONT) + 10, height: 18 }) };
}

function arrowhead(
  tip: Point | undefined,
  from: Point | undefined,
  cap: string,
  colour: string,
  solid: boolean,
): Mark[] {
  if (cap === "none" || !tip || !from || distance(tip, from) === 0) return [];
  const [dx, dy] = [(from.x - tip.x) / distance(tip, from), (from.y - tip.y) / distance(tip, from)];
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
      width: 1.5,
      fill: solid ? colour : undefined,
    },
  ];
}

/** Steps are solid with a filled head, references dashed, and documentation dotted and grey. */
export function connectorMarks(
  connector: Connector,
  role: ConnectorRole,
  line: readonly Point[],
  studio: Studio,
): Mark[] {
  const colour = connectorColour(connector, role, studio.theme);
  const marks: Mark[] = [
    {
      type: "path",
      path: linePath(line),
      stroke: colour,
      width: role === "documentation" ? 1.3 : 1.6,
      dash: DASHES[role],
    },
  ];
  const [tail, head] = connector.caps ?? [
    connector.arrow === "both" ? "arrow" : "none",
    connector.arrow === "none" ? "none" : "arrow",
  ];
  marks.push(
    ...arrowhead(line.at(-1), line.at(-2), head, colour, role === "step"),
    ...arrowhead(line[0], line[1], tail, colour, false),
  );
  const caption = captionOf(connector, line, studio);
  if (!caption) return marks;
  const { box, text } = caption;
  return [
    ...marks,
    { type: "path", path: roundedBox(box, 4), fill: studio.theme.panel, stroke: studio.theme.border },
    { type: "text", x: box.x + 5, y: box.y + 13, text, font: SMALL_FONT, colour },
  ];
}
