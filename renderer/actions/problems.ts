import type { Fix } from "../../common/base/diagnostic.ts";
import { applyFix } from "../../common/edit/presets.ts";
import { resolveConflict } from "../../common/merge/resolve.ts";
import type { App } from "../state/app.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";

export async function runFix(app: App, diagram: OpenDiagram, fix: Fix): Promise<void> {
  if (fix.action === "install") return app.packages.install(diagram, { add: fix.add });
  if (fix.action === "resolve") return diagram.edit((store) => resolveConflict(store, fix));
  const added = diagram.edit((store) => applyFix(store, fix));
  if (added !== undefined) app.reveal(diagram, added, { line: 2, column: 3 });
  // The button that was pressed goes with its problem, and would leave the focus nowhere.
  else if (document.activeElement?.closest(".problems")) app.views.get(diagram)?.focus();
}
