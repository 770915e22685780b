// One streamed exchange with a model: its tool calls, and then its answer.
import { APICallError, type ModelMessage, type Output, RetryError, stepCountIs, streamText, type ToolSet } from "ai";
import { emit, hub } from "../trace.ts";
import { type Model, ModelError, messageOf, TooManyStepsError } from "./model.ts";

export interface Exchange {
  readonly model: Model;
  readonly system?: string;
  readonly messages: ModelMessage[];
  readonly temperature?: number;
  readonly maxTokens?: number;
  readonly tools?: ToolSet;
  readonly maxSteps: number;
  readonly output?: ReturnType<typeof Output.object>;
  readonly signal: AbortSignal;
}

/** Tells those who watch the running step what its model is doing. */
export function activityReporter(): (activity: ModelActivity) => void {
  const visit = hub.current.getStore();
  return (activity) => {
    if (visit) emit(visit.run, { type: "model", shape: visit.shape, step: visit.step, visit: visit.visit, activity });
  };
}

/** The SDK's error is not kept as the cause, because a server may quote the key in its reply. */
function failure({ title, key, advice }: Model, thrown: unknown): ModelError {
  const error = RetryError.isInstance(thrown) ? thrown.lastError : thrown;
  const status = APICallError.isInstance(error) ? error.statusCode : undefined;
  const what =
    status === 200 || (error instanceof TypeError && error.message === "terminated")
      ? "broke off its answer"
      : status
        ? `answered ${status}`
        : "failed";
  const hint = advice && APICallError.isInstance(error) && (status === undefined || status === 404) ? ` ${advice}` : "";
  const message = `${title} ${what}: ${messageOf(error).slice(0, 2000).replace(/\.?$/, ".")}${hint}`;
  return new ModelError(key ? message.replaceAll(key, "[key]") : message);
}

/** Gives the model's last text, and all the messages that it and its tools added. */
export async function exchange(request: Exchange): Promise<{ text: string; added: ModelMessage[] }> {
  const { model, system, messages, temperature, maxTokens, tools, maxSteps, output, signal } = request;
  const report = activityReporter();
  const result = streamText({
    model: model.client,
    system,
    messages,
    temperature,
    maxOutputTokens: maxTokens,
    tools,
    output,
    stopWhen: stepCountIs(maxSteps),
    abortSignal: signal,
    // Strict mode refuses a schema that has an optional field.
    providerOptions: { openai: { strictJsonSchema: false }, compatible: { strictJsonSchema: false } },
    onError: () => undefined,
  });
  let [text, callsTools] = ["", false];
  let ending: string | undefined;
  try {
    for await (const part of result.fullStream) {
      if (part.type === "error") throw part.error;
      if (part.type === "start-step") [text, callsTools, ending] = ["", false, undefined];
      if (part.type === "text-delta") {
        text += part.text;
        report({ kind: "text", text: part.text });
      } else if (part.type === "tool-call") {
        callsTools = true;
        report({ kind: "tool-call", id: part.toolCallId, tool: part.toolName, input: part.input });
      } else if (part.type === "tool-result") {
        report({ kind: "tool-result", id: part.toolCallId, failed: false, output: part.output });
      } else if (part.type === "tool-error") {
        report({ kind: "tool-result", id: part.toolCallId, failed: true, output: messageOf(part.error) });
      } else if (part.type === "finish-step") {
        // A stream that is closed early looks whole, except that the provider never said why it ended.
        ending = part.rawFinishReason && part.finishReason;
        report({ kind: "usage", inputTokens: part.usage.inputTokens ?? 0, outputTokens: part.usage.outputTokens ?? 0 });
      }
    }
  } catch (error) {
    signal.throwIfAborted();
    throw failure(model, error);
  }
  signal.throwIfAborted();
  if (!ending) throw new ModelError(`${model.title} broke off its answer: the stream ended early.`);
  if (ending === "content-filter" || ending === "error")
    throw new ModelError(`${model.title} gave no answer (${ending}).`);
  if (callsTools)
    throw new TooManyStepsError(`${model.title} was still calling tools after ${maxSteps} requests. Raise maxSteps.`);
  return { text: text.trim(), added: (await result.response).messages };
}
