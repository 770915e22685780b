import { effect } from "@preact/signals";
import { listOf } from "../../../common/base/text.ts";
import { applyArrangement } from "../../../common/edit/arrange.ts";
import { extentOf, pasteFragment } from "../../../common/edit/clipboard.ts";
import { linksRebasing } from "../../../common/edit/file-paths.ts";
import { applyFix, spotOutsideWorkflows } from "../../../common/edit/presets.ts";
import { updateShape } from "../../../common/edit/shapes.ts";
import type { PasteReview } from "../../../common/protocol/api.ts";
import type { Action, Notice } from "../../controls/overlays/overlays.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { arrangeInBackground } from "../layout-engine.ts";
import { readFragment } from "./fragments.ts";

async function bring(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  diagram: OpenDiagram,
  { text, neededBy }: NonNullable<PasteReview["providers"]>,
): Promise<void> {
  const fragment = await readFragment(app, text, "The copy", linksRebasing(undefined, diagram.folder));
  // They may have stood far apart, in several containers.
  applyArrangement(fragment, await arrangeInBackground(app, fragment, undefined, (shape) => shape.in === undefined));
  const pasted = diagram.edit((store) => {
    const { box, container } = spotOutsideWorkflows(store, neededBy, extentOf(fragment));
    return pasteFragment(store, fragment, box, container);
  });
  if (!pasted) return;
  diagram.select(pasted.shapes);
  app.documents.views.get(diagram)?.bringIntoView(...pasted.shapes);
  await offerPasteFixes(app, diagram, pasted.all, text);
}

async function rename(app: Uses<"host">, diagram: OpenDiagram, pasted: readonly string[]): Promise<void> {
  const version = diagram.version.value;
  const patches = await app.host.renameClashes(diagram.id, pasted);
  if (version !== diagram.version.value) return rename(app, diagram, pasted);
  diagram.edit((store) => patches.map(([id, patch]) => updateShape(store, id, patch)));
}

/** Says which names pasted code lacks or clashes with, and offers to bring or rename them. */
export async function offerPasteFixes(
  app: Uses<"connection" | "host" | "overlays" | "tasks" | "documents">,
  diagram: OpenDiagram,
  pasted: readonly string[],
  text: string,
): Promise<void> {
  if (!app.connection.connected.value) return;
  const { missing, arrows, providers, clashes } = await app.host.reviewPaste(diagram.id, text, pasted);
  const action = (title: string, run: () => unknown): Action => ({ title, run: () => app.overlays.attempt(run) });
  const offer = (message: string, actions: Action[]): void => {
    const notice: Notice = { tone: "warning", message, actions: actions.length > 0 ? actions : undefined };
    app.overlays.notify(notice);
    // Undoing the paste takes its offers away.
    const stop = effect(() => {
      diagram.outlineVersion.value;
      if (pasted.some((id) => diagram.store.shapes.has(id)) && app.documents.isOpen(diagram)) return;
      queueMicrotask(() => [stop(), app.overlays.dismiss(notice)]);
    });
  };
  if (missing.length > 0) {
    const drawArrows = (): unknown => diagram.edit((store) => arrows.map((fix) => applyFix(store, fix)));
    const cure = async (): Promise<void> => {
      drawArrows();
      if (providers) await bring(app, diagram, providers);
    };
    const title = providers
      ? `Bring ${missing.length > 1 ? "them" : "it"} along`
      : arrows.length > 1
        ? "Draw the arrows"
        : arrows[0]?.title;
    offer(`The pasted code needs ${listOf(missing)}, which it cannot see here.`, title ? [action(title, cure)] : []);
  }
  if (clashes.length > 0) {
    const message = `${listOf(clashes)} ${clashes.length > 1 ? "are" : "is"} already exported here.`;
    offer(message, [action("Rename in the copy", () => rename(app, diagram, pasted))]);
  }
}
