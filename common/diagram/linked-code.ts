// A linked shape names a `file` that holds its code. In memory it carries that file's text as its `code`, so that
// all else treats it as any shape. Only reading and saving know the difference.

import type { Shape } from "../kinds/shape.ts";
import { holdsCode } from "../kinds/traits.ts";
import { compareText, type Diagram } from "./model.ts";

/** The path of the file that holds a shape's code, from the diagram's folder. */
export function linkedFile(shape: Shape | undefined): string | undefined {
  return shape?.file !== undefined && holdsCode(shape) ? shape.file : undefined;
}

/** Its file has not been read, or cannot be. */
export function lacksLinkedCode(shape: Shape): boolean {
  return shape.code === undefined && linkedFile(shape) !== undefined;
}

/** Each linked file, with its text as the diagram has it. */
export function linkedCode({ shapes }: Diagram): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  for (const shape of shapes.values()) {
    const file = linkedFile(shape);
    if (file !== undefined) texts.set(file, texts.get(file) ?? shape.code);
  }
  return texts;
}

/** Gives linked shapes the texts of their files. */
export function withLinkedCode(diagram: Diagram, texts: ReadonlyMap<string | undefined, string>): Diagram {
  if (texts.size === 0) return diagram;
  const shapes = new Map(diagram.shapes);
  for (const [id, shape] of shapes) {
    const code = texts.get(linkedFile(shape));
    if (code !== undefined) shapes.set(id, { ...shape, code });
  }
  return { settings: diagram.settings, shapes, connectors: diagram.connectors };
}

/** For a shape as it is stored. One with code of its own keeps that, and its `file` as a field that does nothing. */
export function withOneHome(shape: Shape): Shape {
  if (!shape.code || linkedFile(shape) === undefined) return shape;
  const { file, unknown = [], ...rest } = shape;
  const others = unknown.filter(([name]) => name !== "file");
  return {
    ...rest,
    unknown: [...others, ["file", JSON.stringify(file)] as const].sort(([a], [b]) => compareText(a, b)),
  };
}
