import { routeRoleOf } from "../../../common/diagram/steps/roles.ts";
import type { Results } from "../../../common/edit/condition-choices.ts";
import type { Point } from "../../../common/geometry/box.ts";
import { conditionItems, resultsBefore } from "../../actions/conditions.ts";
import { canvasMenu } from "../../commands/registry.ts";
import type { OpenMenu } from "../../controls/overlays/overlays.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

/** The menu waits this long to hear what a step returns, as entries that come later move those below them. */
const PATIENCE_MS = 250;

/** Opens the canvas's menu. On an arrow between steps, it begins with the conditions that the arrow can have. */
export async function openCanvasMenu(
  app: Uses<"overlays" | "commands" | "connection">,
  diagram: OpenDiagram,
  at: Point,
): Promise<void> {
  const { connector, store } = diagram;
  const { menu } = app.overlays;
  if (!connector || !routeRoleOf(store, connector)) {
    menu.value = { title: "Canvas", at, groups: canvasMenu(app, diagram) };
    return;
  }
  const menuWith = (results: Results): OpenMenu => ({
    title: "Canvas",
    at,
    groups: [conditionItems(diagram, connector, results), ...canvasMenu(app, diagram)],
  });
  const asking = resultsBefore(app, diagram, connector);
  const early = await Promise.race([asking, new Promise<undefined>((done) => setTimeout(done, PATIENCE_MS))]);
  if (diagram.connector !== connector) return;
  const shown = menuWith(early ?? []);
  menu.value = shown;
  const late = early ? [] : await asking;
  if (late.length > 0 && menu.value === shown) menu.value = menuWith(late);
}
