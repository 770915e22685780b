import { linkedFile } from "../diagram/linked-code.ts";
import type { Diagram, Shape } from "../diagram/model.ts";
import { diagramWithPaths, rebasing } from "./file-paths.ts";
import { patched } from "./shapes.ts";

const RELATIVE_PATH = /["'`]\.\.?\//;

/** A linked file's code is copied in, unless it names its neighbours, and so must stay where it is. */
function withOwnCode(shape: Shape): Shape {
  const isCopied = linkedFile(shape) !== undefined && shape.code !== undefined && !RELATIVE_PATH.test(shape.code);
  return isCopied ? patched(shape, { file: undefined }) : shape;
}

/** A fragment from a diagram in `folder`, as it is kept for diagrams in any other. */
export function portable(fragment: Diagram, folder: string | undefined): Diagram {
  const shapes = new Map([...fragment.shapes].map(([id, shape]) => [id, withOwnCode(shape)]));
  return diagramWithPaths({ ...fragment, shapes }, rebasing(folder, undefined, fragment.settings));
}
