import { DiagramStore } from "../../../common/diagram/store.ts";
import { diagramWithPaths, type PathChange } from "../../../common/edit/file-paths.ts";
import type { ShapePatch } from "../../../common/edit/shapes.ts";
import { addShape } from "../../../common/edit/shapes.ts";
import { ORIGIN } from "../../../common/geometry/box.ts";
import { defaultSize } from "../../../common/geometry/placement.ts";
import type { Uses } from "../../state/services.ts";
import { describeFaults, readInBackground } from "../files/reading.ts";
import { laidOut } from "../layout-engine.ts";
export function fragmentOfShape(fields: ShapePatch & { kind: string }): DiagramStore {
  const fragment = new DiagramStore();
  addShape(fragment, fields, { ...ORIGIN, ...defaultSize(fields) });
  return fragment;
}

/** `change` makes its paths hold where it is going. */
export async function readFragment(
  app: Uses<"tasks">,
  text: string,
  what: string,
  change: PathChange,
): Promise<DiagramStore> {
  const { diagram, diagnostics } = await readInBackground(app, text, "the diagram");
  if (!diagram) throw new Error(`${what} cannot be read. ${describeFaults(diagnostics)[0]}`);
  return laidOut(app, diagramWithPaths(diagram, change));
}
