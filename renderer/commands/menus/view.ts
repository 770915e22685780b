import { titleOf } from "../../../common/base/text.ts";
import { centre, difference, type Point, union } from "../../../common/geometry/box.ts";
import { quickOpen } from "../../actions/quick-open.ts";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import type { PanelName } from "../../state/view/panel-list.ts";
import { PANEL_NAMES, PANELS } from "../../state/view/panel-list.ts";
import { type Command, hasShapes, onDiagram } from "../command.ts";
import { ownContainer } from "./arrange.ts";
import { DIRECTIONS } from "./edit.ts";

const ZOOM_STEP = 1.25;

async function goToConnector(diagram: OpenDiagram, app: Uses<"overlays">): Promise<void> {
  const { store, shape } = diagram;
  const name = (end: unknown): string => (typeof end === "string" ? titleOf(store.shape(end)) : "(free end)");
  const items = store.connectorsAt(shape?.id ?? "").map(({ id, from, to, label }) => ({
    value: id,
    title: `${name(from)} → ${name(to)}`,
    detail: label,
    icon: "arrow-right",
  }));
  const chosen = await pick(app, "Select a connector", items);
  if (chosen) diagram.select([], [chosen.value]);
}

/** Selects the nearest shape in a direction, preferring those straight ahead. */
function selectTowards(diagram: OpenDiagram, app: Uses<"documents" | "navigation">, way: Point): void {
  const { scene, shape } = diagram;
  const current = shape && scene.shapes.get(shape.id);
  const from = centre(current?.box ?? app.documents.activeView?.visible ?? scene.extent);
  let [nearest, least]: [string | undefined, number] = [undefined, Infinity];
  for (const placed of scene.stacked) {
    const { x, y } = difference(centre(placed.box), from);
    const [ahead, aside] = [x * way.x + y * way.y, Math.abs(x * way.y + y * way.x)];
    const cost = Math.abs(ahead) + 2 * aside;
    if ((ahead > 0 || !current) && cost < least) [nearest, least] = [placed.shape.id, cost];
  }
  if (nearest !== undefined) app.navigation.reveal(diagram, nearest);
}

function leavePage(diagram: OpenDiagram, app: Uses<"navigation">): void {
  const page = diagram.store.shape(diagram.page.value ?? "");
  diagram.openPage(undefined);
  app.navigation.reveal(diagram, page.id);
}

function nextDiagram(diagram: OpenDiagram, app: Uses<"documents" | "dock">): void {
  const all = app.documents.diagrams.value;
  app.dock.showDiagram(all[(all.indexOf(diagram) + 1) % all.length] ?? diagram);
}

function preference(name: "grid" | "snap" | "minimap", title: string): Command {
  return {
    id: `view.${name}`,
    title,
    checked: ({ preferences }) => preferences.value[name],
    run: ({ preferences }) => preferences.change({ [name]: !preferences.value[name] }),
  };
}

function showPanel(name: PanelName): Command[] {
  const { command: title, key } = PANELS[name];
  // The editor takes the focus by itself, once it has loaded.
  const run: Command["run"] = ({ dock, navigation }) => (name === "code" ? navigation.showCode({}) : dock.focus(name));
  return title ? [{ id: `view.${name}`, title, keys: key ? [key] : [], reach: "window", run }] : [];
}

export const SELECT_TOWARDS = Object.entries(DIRECTIONS).map(([name, way]) =>
  onDiagram(
    { id: `view.select${name}`, title: `Select the next shape ${name.toLowerCase()}`, keys: [`Mod+Arrow${name}`] },
    (diagram, app) => selectTowards(diagram, app, way),
  ),
);

export const SHOW_PANEL = [
  onDiagram({ id: "view.canvas", title: "Show canvas", keys: ["Mod+1"], reach: "window" }, (diagram, app) =>
    app.dock.showDiagram(diagram),
  ),
  ...PANEL_NAMES.flatMap(showPanel),
];

export const PREFERENCES = [
  preference("grid", "Show grid"),
  preference("snap", "Snap to grid and shapes"),
  preference("minimap", "Show minimap"),
];

export const VIEW = {
  zoomIn: onDiagram(
    { id: "view.zoomIn", title: "Zoom in", icon: "zoom-in", keys: ["Mod+=", "Mod+Shift+=", "="] },
    (_, { documents: { activeView: view } }) => view?.zoomTo(view.zoom * ZOOM_STEP),
  ),
  zoomOut: onDiagram(
    { id: "view.zoomOut", title: "Zoom out", icon: "zoom-out", keys: ["Mod+-", "-"] },
    (_, { documents: { activeView: view } }) => view?.zoomTo(view.zoom / ZOOM_STEP),
  ),
  actualSize: onDiagram(
    { id: "view.actualSize", title: "Zoom to 100%", keys: ["Mod+0"] },
    (_, { documents: { activeView: view } }) => view?.zoomTo(1),
  ),
  zoomToFit: onDiagram(
    { id: "view.zoomToFit", title: "Zoom to fit", icon: "screen-full", keys: ["Shift+1"], reach: "diagram" },
    (_, { documents: { activeView: view } }) => view?.fit(),
  ),
  zoomToSelection: onDiagram(
    { id: "view.zoomToSelection", title: "Zoom to selection", keys: ["Shift+2"], reach: "diagram" },
    ({ selection, scene }, { documents: { activeView: view } }) =>
      view?.fit(union(selection.value.shapes.flatMap((id) => scene.shapes.get(id)?.box ?? []))),
    hasShapes(1),
  ),
  goToShape: {
    id: "view.goToShape",
    title: "Go to shape or file…",
    icon: "go-to-search",
    keys: ["Mod+P"],
    reach: "window",
    enabled: ({ documents, folder }) => (documents.active.value ?? folder.root.value) !== undefined,
    run: quickOpen,
  },
  goToConnector: onDiagram(
    { id: "view.goToConnector", title: "Select one of its connectors…", keys: ["K"] },
    goToConnector,
    ({ shape, store }) => shape && store.connectorsAt(shape.id).length,
  ),
  openPage: onDiagram(
    { id: "view.openPage", title: "Open as a page", icon: "link-external", keys: ["Mod+Enter"] },
    (diagram) => diagram.openPage(diagram.shape?.id),
    ownContainer,
  ),
  leavePage: onDiagram(
    { id: "view.leavePage", title: "Back to the whole diagram", icon: "arrow-left", keys: ["Shift+Escape"] },
    leavePage,
    ({ page }) => page.value,
  ),
  nextDiagram: onDiagram(
    { id: "view.nextDiagram", title: "Next diagram", keys: ["Mod+Tab", "Mod+Alt+PageDown"], reach: "window" },
    nextDiagram,
    (_, { documents }) => documents.diagrams.value.length > 1,
  ),
  split: onDiagram(
    { id: "view.split", title: "Split to the right", icon: "split-horizontal", keys: ["Mod+\\"], reach: "window" },
    (diagram, { dock }) => dock.split(diagram),
    (diagram, { dock }) => dock.canSplit(diagram),
  ),
  maximise: {
    id: "view.maximise",
    title: "Maximise or restore the panel",
    icon: "screen-full",
    keys: ["Mod+Shift+Enter"],
    reach: "diagram",
    run: ({ dock }) => dock.toggleMaximised(),
  },
  foldBottom: {
    id: "view.foldBottom",
    title: "Fold or unfold the bottom panels",
    icon: "layout-panel",
    keys: ["Mod+J"],
    reach: "window",
    run: ({ dock }) => dock.bottom.toggle(),
  },
  resetLayout: { id: "view.resetLayout", title: "Reset layout", icon: "layout", run: (app) => app.dock.reset() },
  toggleTheme: {
    id: "view.toggleTheme",
    title: "Switch between light and dark",
    icon: "color-mode",
    run: ({ preferences, theme }) => preferences.change({ theme: theme.value.name === "dark" ? "light" : "dark" }),
  },
  systemTheme: {
    id: "view.systemTheme",
    title: "Follow the system's theme",
    checked: ({ preferences }) => preferences.value.theme === "system",
    run: (app) =>
      app.preferences.change({ theme: app.preferences.value.theme === "system" ? app.theme.value.name : "system" }),
  },
} satisfies Record<string, Command>;
