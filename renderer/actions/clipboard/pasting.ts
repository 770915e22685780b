import { isContainer } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { groupShapes } from "../../../common/edit/arrange.ts";
import {
  cargoOfFragment,
  cutSelection,
  extentOf,
  fragmentOf,
  type Pasted,
  pasteFragment,
  undoCutSideEffects,
} from "../../../common/edit/clipboard.ts";
import { diagramWithPaths, linksRebasing } from "../../../common/edit/file-paths.ts";
import { unusedLabel } from "../../../common/edit/ids.ts";
import { setLinkedCode } from "../../../common/edit/shapes.ts";
import { freeSpot, outermost } from "../../../common/edit/tree.ts";
import { readClipboard } from "../../../common/format/read-clipboard.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { bottom, centre, centredAt, type Point, shifted } from "../../../common/geometry/box.ts";
import { CONTENT_ORIGIN, originOf, PADDING, toGrid } from "../../../common/geometry/placement.ts";
import { PRESETS } from "../../../common/kinds/toolbox.ts";
import type { LinkedWrite } from "../../../common/protocol/documents.ts";
import { linksOf } from "../../state/documents/links.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Viewport } from "../../state/documents/viewport.ts";
import { baseName, folderOf, withoutExtension } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { containerAt } from "../drop-target.ts";
import { chooseFile } from "../files/FileDialog.tsx";
import { fragmentOfShape, readFragment } from "./fragments.ts";
import { offerPasteFixes } from "./paste-fixes.ts";

const DUPLICATE_OFFSET = { x: 24, y: 24 };

/** The clipboard only names a linked file, so the unsaved text of shapes that were cut waits here. */
let lastCutEdits: { readonly text: string; readonly edits: readonly LinkedWrite[] } | undefined;

function takeCutEdits(diagram: OpenDiagram, fragment: DiagramStore, edits: readonly LinkedWrite[]): void {
  for (const { file, path } of linksOf(fragment, diagram.path.value)) {
    const edit = edits.find((other) => other.path === path);
    if (!edit || diagram.links.some((link) => link.path === path)) continue;
    setLinkedCode(fragment, file, edit.text);
    diagram.linked.known.set(path, { revision: edit.expected });
  }
}

/** Returns the text for the clipboard, if anything is selected. */
export function copySelection(app: Uses<"host">, diagram: OpenDiagram, how: "copy" | "cut"): string | undefined {
  const selection = diagram.selection.value;
  const fragment = fragmentOf(diagram.store, selection);
  if (fragment.shapes.size + fragment.connectors.size === 0) return undefined;
  const text = writeDiagram(diagramWithPaths(fragment, linksRebasing(diagram.folder, undefined)));
  lastCutEdits =
    how === "cut" ? { text, edits: diagram.linked.editsAmong(linksOf(fragment, diagram.path.value)) } : undefined;
  app.host.rememberCopy(diagram.id, text);
  const home = outermost(diagram.store, selection.shapes)[0]?.in;
  const ties = how === "cut" ? diagram.edit((store) => cutSelection(store, selection)) : undefined;
  diagram.lastCut = ties && { text, ties, home };
  return text;
}

/** Where a paste from the keyboard lands: under the pointer, else in the selected container, else in the middle of the view. */
export function pastePoint(view: Viewport): Point {
  const { shape, scene } = view.diagram;
  const box = shape && isContainer(shape) ? scene.shapes.get(shape.id)?.box : undefined;
  return view.pointer ?? centre(box ?? view.visible);
}

/** Adds a fragment around a point, in the container there and clear of its members. */
export function placeFragment(
  view: Viewport,
  store: DiagramStore,
  fragment: DiagramStore,
  point: Point,
  keepIds = false,
): Pasted {
  const container = containerAt(view.diagram.scene, point, cargoOfFragment(fragment));
  const { width, height } = extentOf(fragment);
  const around = centredAt(point, { width, height });
  const least = container === undefined ? around : shifted(CONTENT_ORIGIN, originOf(store, container));
  const wanted = { x: toGrid(Math.max(around.x, least.x)), y: toGrid(Math.max(around.y, least.y)) };
  return pasteFragment(store, fragment, freeSpot(store, container, { width, height }, wanted), container, keepIds);
}

export function showPasted(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  diagram: OpenDiagram,
  pasted: Pasted | undefined,
  text: string,
): void {
  if (!pasted) return;
  diagram.select(pasted.shapes, pasted.connectors);
  app.documents.views.get(diagram)?.bringIntoView(...pasted.shapes);
  app.overlays.attempt(() => offerPasteFixes(app, diagram, pasted.all, text));
}

/** A label for code that has none: its first export's name. A wrong guess costs a rename. */
function labelFor(store: DiagramStore, code: string): string {
  const declared =
    /^export (?:default |async |abstract )*(?:function\*?|class|interface|type|enum|const|let) ([\p{ID_Continue}$]+)/mu.exec(
      code,
    );
  return declared?.[1] ?? unusedLabel(store, PRESETS.code.label);
}

/** Pastes `.shapes` text as shapes, and any other text as the code of a new one. */
export async function pasteText(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  view: Viewport,
  raw: string,
  point: Point = pastePoint(view),
): Promise<void> {
  const { diagram } = view;
  const { text, isDiagram } = readClipboard(raw);
  if (text.trim() === "") return;
  const fragment = isDiagram
    ? await readFragment(app, text, "The diagram on the clipboard", linksRebasing(undefined, diagram.folder))
    : fragmentOfShape({ kind: "code", label: labelFor(diagram.store, text), code: text });
  if (lastCutEdits?.text === text) takeCutEdits(diagram, fragment, lastCutEdits.edits);
  lastCutEdits = undefined;
  const cut = diagram.lastCut?.text === text ? diagram.lastCut : undefined;
  diagram.lastCut = undefined;
  const pasted = diagram.edit((store) => {
    // With no pointer to say where, a cut goes back to where it was.
    const goesBack =
      cut &&
      !view.pointer &&
      point !== view.menuPoint &&
      !diagram.shape &&
      (cut.home === undefined || store.shapes.has(cut.home));
    const added = goesBack
      ? pasteFragment(store, fragment, extentOf(fragment), cut.home, true)
      : placeFragment(view, store, fragment, point, cut !== undefined);
    if (cut && added.all.every((id) => fragment.shapes.has(id))) undoCutSideEffects(store, cut.ties);
    return added;
  });
  showPasted(app, diagram, pasted, text);
}

export function duplicateSelection(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  diagram: OpenDiagram,
): void {
  const fragment = new DiagramStore(fragmentOf(diagram.store, diagram.selection.value));
  const homes = new Set(outermost(diagram.store, diagram.selection.value.shapes).map((shape) => shape.in));
  const container = homes.size === 1 ? [...homes][0] : diagram.page.value;
  const extent = extentOf(fragment);
  const pasted = diagram.edit((store) => {
    const corner =
      fragment.shapes.size > 0 ? freeSpot(store, container, extent, extent) : shifted(extent, DUPLICATE_OFFSET);
    return pasteFragment(store, fragment, corner, container);
  });
  showPasted(app, diagram, pasted, "");
}

export async function importAsGroup(app: Uses<FileAccess>, view: Viewport): Promise<void> {
  const { diagram } = view;
  const path = await chooseFile(app, { mode: "open", title: "Import diagram as a group", extensions: ["shapes"] });
  if (path === undefined) return;
  const fragment = await readFragment(
    app,
    (await app.host.readFile(path)).text,
    baseName(path),
    linksRebasing(folderOf(path), diagram.folder),
  );
  const members = fragment.membersOf(undefined).map(({ id }) => id);
  if (members.length === 0) throw new Error(`${baseName(path)} has no shapes.`);
  groupShapes(fragment, members, withoutExtension(baseName(path)));
  const { scene, page } = diagram;
  const corner = { x: toGrid(scene.extent.x), y: toGrid(bottom(scene.extent) + 2 * PADDING) };
  showPasted(
    app,
    diagram,
    diagram.edit((store) => pasteFragment(store, fragment, corner, page.value)),
    "",
  );
  view.fit();
}
