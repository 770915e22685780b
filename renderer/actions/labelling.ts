import { positionAt, titleOf } from "../../common/base/text.ts";
import { languageNameOf } from "../../common/diagram/languages.ts";
import { workflowName } from "../../common/diagram/meaning.ts";
import type { Shape } from "../../common/diagram/model.ts";
import { applyChanges } from "../../common/edit/changes.ts";
import { relabel, updateShape } from "../../common/edit/shapes.ts";
import { relabelWorkflow } from "../../common/edit/workflow-label.ts";
import { isWorkflow, ownField } from "../../common/kinds/traits.ts";
import type { Notice } from "../controls/overlays/overlays.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

/** Makes code call a workflow by the name that its label gives. */
async function renameInCode(
  app: Uses<"connection" | "host" | "documents">,
  diagram: OpenDiagram,
  id: string,
): Promise<void> {
  const workflow = diagram.store.shapes.get(id);
  if (!isWorkflow(workflow) || workflow.name === undefined || !app.documents.isOpen(diagram)) return;
  const before = diagram.settle();
  const generated = (await app.host.check(diagram.id)).generated[id] ?? "";
  const head = "export const ";
  const start = generated.indexOf(head + workflow.name);
  if (start < 0)
    throw new Error(`Mend the errors in "${titleOf(workflow)}" first, then rename it with F2 in the code.`);
  const name = workflowName({ ...workflow, name: undefined });
  const changes = await app.connection.ask(diagram.id, "rename", {
    shape: id,
    ...positionAt(generated, start + head.length),
    name,
  });
  if (!changes || before !== diagram.history.state)
    throw new Error("The code changed meanwhile, so nothing was renamed.");
  diagram.edit((store) => {
    applyChanges(store, changes);
    updateShape(store, id, { name: undefined });
  });
}

/** Sets the label of a shape, given as it was when the typing began. */
export function setLabel(
  app: Uses<"connection" | "host" | "overlays" | "documents">,
  diagram: OpenDiagram,
  before: Shape,
  label: string,
  burstKey?: string,
): void {
  const { id } = before;
  const nameNow = (): string | undefined => {
    const shape = diagram.store.shapes.get(id);
    return shape && ownField(shape, "name");
  };
  const hadName = nameNow() !== undefined;
  diagram.edit(
    (store) => (isWorkflow(before) ? relabelWorkflow(store, before, label) : relabel(store, id, label)),
    burstKey,
  );
  const name = nameNow();
  if (hadName || name === undefined) return;
  const rename = {
    title: "Rename it there too",
    run: () => app.overlays.attempt(() => renameInCode(app, diagram, id)),
  };
  const notice: Notice = {
    tone: "info",
    message: `Code still knows this workflow as ${name}.`,
    actions: languageNameOf(diagram.store) === "typescript" ? [rename] : undefined,
  };
  app.overlays.notify(notice);
  const stop = diagram.onChange(() => {
    if (nameNow() === name) return;
    stop();
    app.overlays.dismiss(notice);
  });
}
