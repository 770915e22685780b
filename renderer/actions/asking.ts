import { effect } from "@preact/signals";
import { messageOf } from "../../common/base/text.ts";
import { linkedCode, withLinkedCode } from "../../common/diagram/linked-code.ts";
import { copyOf, type Diagram, workflowOf } from "../../common/diagram/model.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { applyArrangement } from "../../common/edit/arrange.ts";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { canBeStep } from "../../common/kinds/traits.ts";
import { mergeDiagrams } from "../../common/merge/merge.ts";
import { applyPatch, type Patch } from "../../common/protocol/documents.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { FileAccess, Uses } from "../state/services.ts";
import type { AskTurn } from "../state/talk/asking.ts";
import { startComparing, stopComparing } from "./files/comparing.ts";
import { arrangeInBackground, laidOut } from "./layout-engine.ts";

type Needs = Uses<FileAccess | "asking">;

const TITLE = "your request";
const MOST_EARLIER = 10;

/** The model's version, with a place for each shape. A workflow that gained a step is laid out anew around it. */
async function placed(app: Needs, base: Diagram, patch: Patch): Promise<DiagramStore> {
  const store = new DiagramStore(base);
  applyPatch(store, patch);
  const newSteps = [...store.shapes.values()].filter((shape) => !shape.at && canBeStep(shape));
  for (const workflow of new Set(newSteps.map((shape) => workflowOf(store, shape))))
    if (workflow?.at)
      applyArrangement(store, await arrangeInBackground(app, store, workflow.id, () => true), workflow.id);
  return laidOut(app, store);
}

function settle(app: Uses<"asking" | "documents" | "dock">, diagram: OpenDiagram, status: AskTurn["status"]): void {
  const requests = app.asking.of(diagram);
  const proposal = requests.proposal.peek();
  if (!proposal) return;
  requests.proposal.value = undefined;
  proposal.end();
  requests.update(
    (turn) => turn.status === "proposed",
    () => ({ status }),
  );
  if (diagram.comparison.peek()?.before === proposal.before) stopComparing(diagram, app);
}

export function acceptProposal(diagram: OpenDiagram, app: Uses<"asking" | "documents" | "dock">): void {
  settle(app, diagram, "accepted");
}

/** Also undoes the edits made on top of it, so that Redo can bring all of them back. */
export function discardProposal(diagram: OpenDiagram, app: Uses<"asking" | "documents" | "dock">): void {
  const proposal = app.asking.of(diagram).proposal.value;
  settle(app, diagram, "discarded");
  while (proposal && diagram.history.state > proposal.from && diagram.history.canUndo) diagram.undoOrRedo("undo");
}

/** Puts a version on the canvas as one step, or as more of the step that is waiting there. Says whether it differs. */
function propose(app: Needs, diagram: OpenDiagram, version: Diagram): boolean {
  const requests = app.asking.of(diagram);
  const waiting = requests.proposal.value;
  const [old, from] = [copyOf(diagram.store), diagram.settle()];
  if (waiting?.to === from) diagram.amend((store) => store.replaceWith(version));
  else diagram.replaceWith(version);
  const to = diagram.history.state;
  if (waiting) requests.proposal.value = { ...waiting, to };
  if (waiting || to === from) return waiting !== undefined;
  // Undoing it discards it, and saving it accepts it.
  const end = effect(() => {
    const isSaved = !diagram.unsaved.value;
    diagram.version.value;
    if (diagram.history.state <= from) queueMicrotask(() => settle(app, diagram, "discarded"));
    else if (isSaved) queueMicrotask(() => settle(app, diagram, "accepted"));
  });
  const text = writeDiagram(old);
  const linked = [...linkedCode(old)].map(([file, code = ""]) => [file, code] as const);
  // The host reads that text, and names its connectors by the ids that reading gives them.
  const before = withLinkedCode(readDiagram(text).diagram ?? old, new Map(linked));
  requests.proposal.value = { before, from, to, end };
  startComparing(app, diagram, { title: TITLE, before, text, linked });
  app.dock.show("changes", false);
  return true;
}

/** Sends a request, with the diagram, to the model that the user has chosen, and shows what comes of it. */
export async function askForChange(app: Needs, diagram: OpenDiagram, text: string): Promise<void> {
  const { askModel: model, askAddress } = app.preferences.value;
  if (model === undefined || app.asking.working.value) return;
  const requests = app.asking.of(diagram);
  const earlier = requests.turns.value.slice(-MOST_EARLIER).flatMap(({ request, result, status }) => {
    const fate = status === "discarded" ? " (The user discarded this change.)" : "";
    return result ? { request, answer: result.answer + fate } : [];
  });
  const number = app.asking.begin(requests, text);
  const finish = (fields: Partial<AskTurn>): void =>
    requests.update(
      (turn) => turn.number === number,
      () => fields,
    );
  diagram.settle();
  const [base, version, { shapes: selected }] = [copyOf(diagram.store), diagram.version.value, diagram.selection.value];
  try {
    const request = { number, text, model, baseUrl: askAddress || undefined, selected, earlier };
    const result = await app.host.askForChange(diagram.id, request);
    const theirs = result?.patch && (await placed(app, base, result.patch));
    if (!result || !app.documents.isOpen(diagram)) return finish({ status: "stopped" });
    diagram.settle();
    // The user may have gone on drawing.
    const merged = theirs && version !== diagram.version.value ? mergeDiagrams(base, diagram.store, theirs) : theirs;
    const isProposed = merged !== undefined && propose(app, diagram, merged);
    finish({ result, status: isProposed ? "proposed" : "answered" });
    // The banner and the list of changes take some of the canvas first.
    if (isProposed) requestAnimationFrame(() => requestAnimationFrame(() => app.documents.views.get(diagram)?.fit()));
  } catch (error) {
    finish({ status: "failed", fault: messageOf(error) });
    requests.draft.value ||= text;
  } finally {
    app.asking.working.value = undefined;
  }
}
