import { messageOf } from "../../../common/base/text.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { type DiagramStore, EditError } from "../../../common/diagram/store.ts";
import { extractWorkflow } from "../../../common/edit/extract-workflow.ts";
import type { Refactoring } from "../../../common/edit/operation-schema.ts";
import { becomeCode } from "../../../common/edit/turn-into-code.ts";
import { ownField } from "../../../common/kinds/traits.ts";
import type { Answer, Asked, Question } from "../../../common/protocol/language.ts";

/** What of a compiler is needed here. */
export interface Answering {
  ask<Name extends Question>(diagram: Diagram, question: Name, asked: Asked<Name>): Promise<Answer<Name> | null>;
  dispose(): Promise<void>;
}

/** Applies the operation numbered `number`, with a compiler that it then disposes of. It throws an `EditError`. */
export async function refactor(
  store: DiagramStore,
  operation: Refactoring,
  number: number,
  compiler: Answering,
): Promise<void> {
  const answer = async <Name extends Question>(question: Name, asked: Asked<Name>): Promise<Answer<Name>> => {
    const given = await compiler.ask(store, question, asked);
    if (given === null) throw new Error("It works only in a TypeScript diagram.");
    return given;
  };
  try {
    if (operation.op === "extract") {
      const shapes = operation.ids.map((id) => store.shape(id).id);
      const extraction = await answer("extract", { shapes, name: operation.name });
      store.transact(() => extractWorkflow(store, extraction));
    } else {
      const { id } = operation;
      if (ownField(store.shape(id), "use") === undefined)
        throw new Error(`"${id}" is not a step that uses a function.`);
      const code = await answer("turnIntoCode", { shape: id });
      store.transact(() => becomeCode(store, id, code));
    }
  } catch (error) {
    throw new EditError(`Operation ${number}: ${messageOf(error)}`);
  } finally {
    await compiler.dispose();
  }
}
