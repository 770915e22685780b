import { ancestorsOf, type Diagram, isContainer, type Shape } from "../diagram/model.ts";
import { isLinkedAssembly, isText, kindOf, ownField } from "../kinds/traits.ts";
import { type Box, ORIGIN, type Point, type Size, shifted, storable } from "./box.ts";

export const GRID = 8;
export const TITLE_HEIGHT = 32;
/** Between a container's edge and its members. */
export const PADDING = 24;
/** Where a container's first member goes. */
export const CONTENT_ORIGIN: Point = { x: PADDING, y: TITLE_HEIGHT + 16 };
export const SMALLEST: Size = { width: 32, height: 24 };
const CLOSED: Size = { width: 224, height: 56 };
const CARD: Size = { width: 176, height: 80 };

export function toGrid(value: number): number {
  return Math.round(value / GRID) * GRID;
}

/** A container that shows no members: it is collapsed, or they live in other files. */
export function isClosed(shape: Shape): boolean {
  return (
    isContainer(shape) &&
    (shape.collapsed === true || ownField(shape, "source") !== undefined || isLinkedAssembly(shape))
  );
}

export function defaultSize(shape: Pick<Shape, "kind" | "label" | "look">): Size {
  const { size = CARD } = kindOf(shape).drawing;
  return isText(shape) ? { ...size, height: Math.max(size.height, noteHeight(shape.label ?? "", size.width)) } : size;
}

/** About the height that a note's text needs, without measuring it. */
export function noteHeight(text: string, width: number): number {
  const perLine = Math.max(1, (width - 24) / 7);
  const lines = text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / perLine)), 0);
  return toGrid(lines * 18 + 28);
}

/** A shape's box within its container, at its full size. */
export function storedBox(shape: Shape): Box {
  if (!shape.at) return { ...(shape.in === undefined ? ORIGIN : CONTENT_ORIGIN), ...defaultSize(shape) };
  const [x, y, width, height] = shape.at;
  return { x, y, width, height };
}

/** A shape's box within its container, as it is drawn. */
export function localBox(shape: Shape): Box {
  const box = storedBox(shape);
  // A linked assembly is never open, so its width is the one that it is meant to have.
  const widest = isLinkedAssembly(shape) ? 2 * CLOSED.width : CLOSED.width;
  return isClosed(shape) ? { ...box, width: Math.min(box.width, widest), height: CLOSED.height } : box;
}

/** The point on the canvas from which a container's members are measured. */
export function originOf(diagram: Diagram, container: string | undefined): Point {
  const shape = container === undefined ? undefined : diagram.shapes.get(container);
  return shape
    ? [shape, ...ancestorsOf(diagram, shape)].reduce((sum, outer) => shifted(sum, storedBox(outer)), ORIGIN)
    : ORIGIN;
}

export function absoluteBox(diagram: Diagram, shape: Shape): Box {
  return shifted(localBox(shape), originOf(diagram, shape.in));
}

/** Whole numbers keep the file short; adding 0 turns -0 into 0. */
export function toAt({ x, y, width, height }: Box): NonNullable<Shape["at"]> {
  return [storable(x), storable(y), storable(width), storable(height)];
}
