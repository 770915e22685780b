import { canInsert } from "../../../common/edit/connectors.ts";
import { rebasing } from "../../../common/edit/file-paths.ts";
import { dropIntoChain } from "../../../common/edit/presets.ts";
import type { Point } from "../../../common/geometry/box.ts";
import type { Viewport } from "../../state/documents/viewport.ts";
import type { Uses } from "../../state/services.ts";
import { readFragment } from "../clipboard/fragments.ts";
import { placeFragment, showPasted } from "../clipboard/pasting.ts";

/** Adds a fragment from the toolbox around a point. One that is a single step goes into the connector `splits`. */
export async function addFragment(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  view: Viewport,
  text: string,
  point: Point,
  splits?: string,
): Promise<void> {
  const { diagram } = view;
  const fragment = await readFragment(app, text, "That fragment", rebasing(undefined, diagram.folder));
  const pasted = diagram.edit((store) => {
    const added = placeFragment(view, store, fragment, point);
    const [only] = added.shapes;
    if (splits !== undefined && only !== undefined && canInsert(store, only)) dropIntoChain(store, splits, only);
    return added;
  });
  showPasted(app, diagram, pasted, "");
}
