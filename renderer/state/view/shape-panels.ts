import type { DockviewApi, DockviewGroupPanel } from "dockview";
import type { PanelName } from "./panel-list.ts";

/** These show a diagram's selection, so beside a file they would stand empty. */
const ABOUT_SHAPES: readonly string[] = ["code", "properties"] satisfies PanelName[];

/** Shows or hides the groups that hold nothing but such panels. The documents take up the difference. */
export function showShapePanels(api: DockviewApi, isWanted: boolean): void {
  const isAboutShapes = ({ panels }: DockviewGroupPanel): boolean =>
    panels.every(({ id }) => ABOUT_SHAPES.includes(id));
  const isShown = (group: DockviewGroupPanel): boolean => isWanted || !isAboutShapes(group);
  const changing = api.groups.filter((group) => group.api.isVisible !== isShown(group));
  if (changing.length === 0 || api.hasMaximizedGroup()) return;
  const toolbox = api.getPanel("toolbox")?.group.api;
  const width = toolbox?.width;
  // A group that goes gives its height to the next, so they come back in the opposite order.
  for (const group of isWanted ? changing.toReversed() : changing) group.api.setVisible(isShown(group));
  toolbox?.setSize({ width });
}
