/// <reference path="../../../runtime/workflow.d.ts" />

import { dirname } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { plural } from "../../../common/base/text.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { AskResult, AskStep, ChangeRequest } from "../../../common/protocol/asking.ts";
import { askModel } from "../../../runtime/models/ask.ts";
import { TooManyStepsError } from "../../../runtime/models/model.ts";
import { readGuide } from "../guide.ts";
import { chosenModel } from "./model.ts";
import { errorsIn, toolsOn, verdictOf } from "./tools.ts";
import { WorkingCopy } from "./working-copy.ts";

/** The model is asked in so many rounds at most, each of so many requests. */
const MOST_ROUNDS = 3;
const MOST_REQUESTS = 12;

const INSTRUCTIONS = `You change a Shapewright diagram for its author. A diagram is a program whose shapes hold TypeScript.
Use the edit tool, and go on until it answers ok: true. Change only what the request needs.
Give new shapes a label but no "at": they are laid out for you. You cannot run anything, install packages or link files.
If the request is a question, or is unclear, answer or ask in words and change nothing.
End with one or two plain sentences about what you changed. The manual follows.`;

function keyOf({ code, shape, message }: Diagnostic): string {
  return JSON.stringify([code, shape, message]);
}

/** Has a model edit a copy of a diagram, and sends it back to the errors that it has brought in. */
export async function askForChange(
  diagram: Diagram,
  path: string,
  request: ChangeRequest,
  { signal, report }: { readonly signal: AbortSignal; report(step: AskStep): void },
): Promise<AskResult> {
  const model = chosenModel(request, dirname(path));
  const system = [INSTRUCTIONS, await readGuide(), await readGuide("scripting")].join("\n\n");
  const budget: TokenBudget = { tokens: Number.POSITIVE_INFINITY };
  const copy = new WorkingCopy(diagram, path);
  const tools = [() => ({ tools: toolsOn(copy, report) })];
  const step: StepContext = { signal, attempt: 1, error: undefined, item: undefined, index: 0 };
  const earlier = request.earlier.flatMap(({ request: asked, answer }): ChatMessage[] => [
    { role: "user", content: asked },
    { role: "assistant", content: answer },
  ]);
  try {
    let found = await copy.check();
    const inherited = new Set(found.map(keyOf));
    for (let round = 1; ; round++) {
      const prompt = [
        `The diagram:\n${copy.text}`,
        `Its check: ${JSON.stringify(verdictOf(found))}`,
        ...(request.selected.length > 0 ? [`Selected shapes: ${request.selected.join(", ")}`] : []),
        `The request: ${request.text}`,
        ...(round > 1 ? ["Your edits so far are in the diagram, and have left errors. Put them right."] : []),
      ].join("\n\n");
      const asked = { model, system, prompt, history: [...earlier], tools, maxSteps: MOST_REQUESTS, budget };
      const answer = await askModel(step, asked).catch((error: unknown) => {
        if (!(error instanceof TooManyStepsError)) throw error;
        return `The model had not finished after ${MOST_REQUESTS} requests.`;
      });
      found = await copy.check();
      const errors = errorsIn(found);
      if (round === MOST_ROUNDS || errors.every((error) => inherited.has(keyOf(error))))
        return { answer, patch: copy.patch, errors: errors.length, tokens: budget.used ?? 0 };
      report({ text: "Sent back to go on", faults: [`It had stopped with ${plural(errors.length, "error")}.`] });
    }
  } finally {
    await copy.dispose();
  }
}
