// Changes to a workflow that the compiler works out.

import { extractWorkflow } from "../../common/edit/extract-workflow.ts";
import { becomeCode } from "../../common/edit/turn-into-code.ts";
import type { Answer, Asked, Question } from "../../common/protocol/language.ts";
import { pick } from "../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

/** An answer that still holds for the diagram. */
async function answerFor<Name extends Question>(
  app: Uses<"connection">,
  diagram: OpenDiagram,
  question: Name,
  asked: Asked<Name>,
): Promise<Answer<Name>> {
  const before = diagram.settle();
  const answer = await app.connection.ask(diagram.id, question, asked);
  if (!answer || before !== diagram.history.state) throw new Error("The diagram changed meanwhile. Try again.");
  return answer;
}

export async function turnIntoCode(
  app: Uses<"connection" | "navigation">,
  diagram: OpenDiagram,
  id: string,
): Promise<void> {
  const code = await answerFor(app, diagram, "turnIntoCode", { shape: id });
  diagram.edit((store) => becomeCode(store, id, code));
  app.navigation.reveal(diagram, id, { line: code.split("\n").length - 2, column: 3 });
}

export async function extractToWorkflow(app: Uses<"connection" | "overlays">, diagram: OpenDiagram): Promise<void> {
  const { shapes } = diagram.selection.value;
  const named = await pick<string>(app, "Name the new workflow", [], {
    empty: "Say what these steps do, as in Price order.",
    fromText: (typed) => [{ value: typed, title: `Extract to “${typed}”`, icon: "type-hierarchy-sub" }],
  });
  if (!named) return;
  const extraction = await answerFor(app, diagram, "extract", { shapes, name: named.value });
  const call = diagram.edit((store) => extractWorkflow(store, extraction));
  if (call === undefined) return;
  diagram.select([call]);
  const { workflow, shared } = extraction;
  if (shared)
    app.overlays.notify({
      tone: "info",
      message: `${workflow} runs on ${shared.packet} too, because ${shared.reason}.`,
    });
}
