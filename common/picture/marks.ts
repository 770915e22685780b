import type { Box, Point } from "../geometry/box.ts";
import type { Font } from "../geometry/lettering.ts";
import type { Theme } from "./theme.ts";

// Shapes and connectors are described as lists of marks, which the canvas paints and SVG export writes.

export interface PathMark {
  readonly type: "path";
  /** SVG path data. */
  readonly path: string;
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
}

/** One line; `y` is its baseline. */
export interface TextMark extends Point {
  readonly type: "text";
  readonly text: string;
  readonly font: Font;
  readonly colour: string;
  readonly centred?: boolean;
  /** `x` is where the text ends, on the right. */
  readonly flushRight?: boolean;
}

export interface ImageMark extends Box {
  readonly type: "image";
  readonly src: string;
}

export type Mark = PathMark | TextMark | ImageMark;

export interface DrawingKit {
  readonly theme: Theme;
  measure(text: string, font: Font): number;
}

export function roundedBox({ x, y, width, height }: Box, radius: number, bottomRadius = radius): string {
  const [top = 0, low = 0] = [radius, bottomRadius].map((wanted) => Math.min(wanted, width / 2, height / 2));
  const arc = (r: number, dx: number, dy: number): string => `a${r} ${r} 0 0 1 ${dx * r} ${dy * r}`;
  return `M${x + top} ${y}h${width - 2 * top}${arc(top, 1, 1)}v${height - top - low}${arc(low, -1, 1)}h${2 * low - width}${arc(low, -1, -1)}v${top + low - height}${arc(top, 1, -1)}z`;
}

export function ellipse({ x, y, width, height }: Box): string {
  const half = `a${width / 2} ${height / 2} 0 0 1`;
  return `M${x} ${y + height / 2}${half} ${width} 0${half} ${-width} 0z`;
}

export function polygon(points: readonly Point[]): string {
  return `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}z`;
}
