import { AUTOMATIC } from "../../../common/diagram/meaning.ts";
import type { Connector } from "../../../common/diagram/model.ts";
import { routeRoleOf } from "../../../common/diagram/steps/roles.ts";
import { moveSelection } from "../../../common/edit/arrange.ts";
import { isPlacedByHand } from "../../../common/edit/bends.ts";
import { reverseConnector, updateConnector } from "../../../common/edit/connectors.ts";
import { removeSelection } from "../../../common/edit/remove.ts";
import { GRID } from "../../../common/geometry/placement.ts";
import { copySelection, duplicateSelection, pasteText } from "../../actions/clipboard/pasting.ts";
import { findInDiagram } from "../../actions/find.ts";
import { hasCode } from "../../editor/content.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { type Command, hasSelection, onDiagram } from "../command.ts";

async function copyThroughMenu(diagram: OpenDiagram, app: Uses<"host">, how: "copy" | "cut"): Promise<void> {
  // Written before anything is cut, in case the browser refuses.
  await navigator.clipboard.writeText(copySelection(app, diagram, "copy") ?? "");
  if (how === "cut") copySelection(app, diagram, "cut");
}

async function pasteThroughMenu(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  atMenu: boolean,
): Promise<void> {
  const text = await navigator.clipboard.readText().catch(() => {
    throw new Error("The browser does not let a menu read the clipboard. Use the Paste key instead.");
  });
  if (app.documents.activeView)
    await pasteText(app, app.documents.activeView, text, atMenu ? app.documents.activeView.menuPoint : undefined);
}

function rename({ shape, connector }: OpenDiagram, app: Uses<"documents" | "navigation">): void {
  if (!app.documents.activeView) return;
  if (shape) app.navigation.reveal(app.documents.activeView.diagram, shape.id);
  app.documents.activeView.renaming.value = shape
    ? { type: "shape", id: shape.id }
    : connector && { type: "connector", id: connector.id };
}

function selectAll(diagram: OpenDiagram): void {
  const loose = [...diagram.scene.connectors.values()].filter(
    ({ connector }) => typeof connector.from !== "string" || typeof connector.to !== "string",
  );
  diagram.select(
    diagram.store.membersOf(diagram.page.value).map(({ id }) => id),
    loose.map(({ connector }) => connector.id),
  );
}

function stepBack(diagram: OpenDiagram, app: Uses<"navigation">): void {
  const container = diagram.shape?.in;
  if (app.navigation.connecting.value) app.navigation.connecting.value = false;
  else diagram.select(container === undefined || container === diagram.page.value ? [] : [container]);
}

export const DIRECTIONS = { Left: { x: -1, y: 0 }, Right: { x: 1, y: 0 }, Up: { x: 0, y: -1 }, Down: { x: 0, y: 1 } };

export const NUDGES = Object.entries(DIRECTIONS).flatMap(([way, { x, y }]) =>
  [GRID, 1].map((length) => {
    const [title, key] =
      length === 1
        ? [`Nudge ${way.toLowerCase()} finely`, `Shift+Arrow${way}`]
        : [`Nudge ${way.toLowerCase()}`, `Arrow${way}`];
    const nudge = (diagram: OpenDiagram): void =>
      diagram.edit((store) => moveSelection(store, diagram.selection.value, { x: x * length, y: y * length }), "nudge");
    return onDiagram({ id: `edit.nudge${way}${length}`, title, keys: [key] }, nudge, hasSelection);
  }),
);

const reach = "diagram";

function placedByHand({ store, selection }: OpenDiagram): Connector[] {
  return selection.value.connectors.flatMap((id) => store.connectors.get(id) ?? []).filter(isPlacedByHand);
}

export const EDIT = {
  undo: onDiagram(
    { id: "edit.undo", title: "Undo", icon: "discard", keys: ["Mod+Z"], reach },
    (diagram) => diagram.undoOrRedo("undo"),
    (diagram) => diagram.canUndoOrRedo("undo"),
  ),
  redo: onDiagram(
    { id: "edit.redo", title: "Redo", icon: "redo", keys: ["Mod+Shift+Z", "Mod+Y"], reach },
    (diagram) => diagram.undoOrRedo("redo"),
    (diagram) => diagram.canUndoOrRedo("redo"),
  ),
  cut: onDiagram(
    { id: "edit.cut", title: "Cut", keys: ["Mod+X"], keysAreNative: true },
    (diagram, app) => copyThroughMenu(diagram, app, "cut"),
    hasSelection,
  ),
  copy: onDiagram(
    { id: "edit.copy", title: "Copy", icon: "copy", keys: ["Mod+C"], keysAreNative: true },
    (diagram, app) => copyThroughMenu(diagram, app, "copy"),
    hasSelection,
  ),
  paste: onDiagram(
    { id: "edit.paste", title: "Paste", icon: "clippy", keys: ["Mod+V"], keysAreNative: true },
    (_, app) => pasteThroughMenu(app, false),
  ),
  duplicate: onDiagram(
    { id: "edit.duplicate", title: "Duplicate", keys: ["Mod+D"], reach },
    (diagram, app) => duplicateSelection(app, diagram),
    hasSelection,
  ),
  delete: onDiagram(
    { id: "edit.delete", title: "Delete", icon: "trash", keys: ["Delete", "Backspace"] },
    (diagram) => diagram.edit((store) => removeSelection(store, diagram.selection.value)),
    hasSelection,
  ),
  rename: onDiagram(
    { id: "edit.rename", title: "Edit label", icon: "edit", keys: ["F2"], reach },
    rename,
    ({ shape, connector }) => shape ?? connector,
  ),
  editCondition: onDiagram(
    { id: "edit.condition", title: "Edit condition", icon: "edit" },
    rename,
    ({ connector, store }) => connector && routeRoleOf(store, connector),
  ),
  editCode: onDiagram(
    { id: "edit.code", title: "Edit code", icon: "code", keys: ["Enter"] },
    (diagram, { navigation }) => navigation.reveal(diagram, diagram.shape?.id ?? "", {}),
    ({ shape }) => shape && hasCode(shape),
  ),
  pinCode: onDiagram(
    { id: "edit.pinCode", title: "Pin code in a tab", icon: "pin" },
    (diagram, { dock }) => dock.pinCode(diagram, diagram.shape?.id ?? ""),
    ({ shape }) => shape && hasCode(shape),
  ),
  reverse: onDiagram(
    { id: "edit.reverse", title: "Reverse connector", icon: "arrow-swap", keys: ["R"] },
    (diagram) => diagram.edit((store) => diagram.selection.value.connectors.map((id) => reverseConnector(store, id))),
    ({ selection }) => selection.value.connectors.length,
  ),
  resetLine: onDiagram(
    { id: "edit.resetLine", title: "Reset line", icon: "discard", keys: ["Shift+R"] },
    (diagram) => diagram.edit((store) => placedByHand(diagram).map(({ id }) => updateConnector(store, id, AUTOMATIC))),
    (diagram) => placedByHand(diagram).length,
  ),
  selectAll: onDiagram({ id: "edit.selectAll", title: "Select all", keys: ["Mod+A"], reach }, selectAll),
  selectContainer: onDiagram(
    { id: "edit.selectContainer", title: "Select container, or nothing", keys: ["Escape"] },
    stepBack,
  ),
  find: onDiagram({ id: "edit.find", title: "Find in the diagram…", keys: ["Mod+F"], reach: "diagram" }, findInDiagram),
  search: {
    id: "edit.search",
    title: "Search and replace",
    icon: "search",
    keys: ["Mod+Shift+F"],
    reach: "window",
    run: ({ dock }) => dock.focus("search"),
  },
} satisfies Record<string, Command>;

export const PASTE_HERE = onDiagram({ ...EDIT.paste, id: "edit.pasteHere", title: "Paste here" }, (_, app) =>
  pasteThroughMenu(app, true),
);
