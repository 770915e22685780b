// One exchange with a model: its rounds of tool calls, and then its answer.
import type { ModelMessage } from "ai";
import { throwIfSpent } from "./budget.ts";
import { AnswerCutOffError, type Model, ModelError, TooManyStepsError } from "./model.ts";
import { activityReporter, type Question, type Reply, request } from "./request.ts";

/** The model that a step is asking. Once a fallback has taken over, it keeps the rest of the step. */
export class Speaker {
  model: Model;
  private readonly failures: string[] = [];

  constructor(model: Model) {
    this.model = model;
  }

  async ask(question: Question): Promise<Reply> {
    while (true) {
      throwIfSpent(question.budget);
      let hasActed = false;
      try {
        return await request(this.model, question, () => (hasActed = true));
      } catch (error) {
        if (!(error instanceof ModelError) || question.signal.aborted) throw error;
        const { fallback } = this.model.settings;
        this.failures.push(error.message);
        // Another model would not know of a call from the broken reply, and might make it again.
        if (!fallback || hasActed)
          throw this.failures.length > 1 ? new ModelError(this.failures.join(" Then ")) : error;
        activityReporter()({ kind: "notice", text: `${error.message} ${fallback.title} takes over.` });
        this.model = fallback;
      }
    }
  }
}

export interface Exchange extends Question {
  readonly speaker: Speaker;
  readonly maxSteps: number;
}

export function cutOff({ title, settings: { maxTokens } }: Model, when: string): AnswerCutOffError {
  const limit = maxTokens === undefined ? "its token limit" : `its maxTokens of ${maxTokens}`;
  return new AnswerCutOffError(
    `${title} reached ${limit} ${when}. Raise maxTokens, or lower reasoning, whose tokens count too.`,
  );
}

/** Gives the model's last reply, with all the messages that it and its tools added. */
export async function exchange({ speaker, maxSteps, ...question }: Exchange): Promise<Reply> {
  const added: ModelMessage[] = [];
  for (let step = 0; step < maxSteps; step++) {
    const reply = await speaker.ask({ ...question, messages: [...question.messages, ...added] });
    added.push(...reply.added);
    if (reply.isCutOff && reply.callsTools) throw cutOff(speaker.model, "while it was calling a tool");
    if (reply.isCutOff && reply.text === "") throw cutOff(speaker.model, "before it began its answer");
    if (!reply.callsTools) return { ...reply, added };
  }
  throw new TooManyStepsError(
    `${speaker.model.title} was still calling tools after ${maxSteps} requests. Raise maxSteps.`,
  );
}
