// One streamed exchange with a model: its tool calls, and then its answer.
import {
  APICallError,
  type ModelMessage,
  type Output,
  RetryError,
  stepCountIs,
  streamText,
  type ToolSet,
  wrapLanguageModel,
} from "ai";
import { emit, hub } from "../trace.ts";
import { type Model, ModelError, messageOf, TooManyStepsError } from "./model.ts";

export interface Exchange {
  readonly model: Model;
  readonly system?: string;
  readonly messages: ModelMessage[];
  readonly temperature?: number;
  readonly maxTokens?: number;
  readonly tools?: ToolSet | undefined;
  readonly maxSteps: number;
  readonly output?: ReturnType<typeof Output.object>;
  readonly signal: AbortSignal;
}

/** A shorter one is a placeholder for a server that wants none, and hiding it would garble messages. */
const SHORTEST_KEY = 8;

/** Tells those who watch the running step what its model is doing. */
export function activityReporter(): (activity: ModelActivity) => void {
  const visit = hub.current.getStore();
  return (activity) => {
    if (visit) emit(visit.run, { type: "model", shape: visit.shape, step: visit.step, visit: visit.visit, activity });
  };
}

/** Passes streamed text on, but never cuts it within a key, which a trace hides only where it finds it whole. */
function keepingKeysWhole(report: (text: string) => void): { add(text: string): void; end(): void } {
  const keys = Object.entries(process.env).flatMap(([name, value]) =>
    name.endsWith("_API_KEY") && value ? value.trim() : [],
  );
  let held = "";
  const pass = (length: number): void => {
    if (length > 0) report(held.slice(0, length));
    held = held.slice(length);
  };
  return {
    add(text): void {
      held += text;
      let safe = 0;
      while (safe < held.length) {
        const rest = held.slice(safe);
        if (keys.some((key) => key.length > rest.length && key.startsWith(rest))) break;
        safe += keys.find((key) => rest.startsWith(key))?.length || 1;
      }
      pass(safe);
    },
    end: () => pass(held.length),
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
  // The SDK keeps only the status line of a refusal that is not in its provider's own form.
  const body = APICallError.isInstance(error) && status !== 200 && !error.data && error.responseBody?.trim();
  const said = body ? body.replace(/\s+/g, " ") : messageOf(error);
  const shown = key && key.length >= SHORTEST_KEY ? said.split(key).join("[key]") : said;
  return new ModelError(`${title} ${what}: ${shown.slice(0, 2000).replace(/\.?$/, ".")}${hint}`);
}

/** Gives the model's last text, and all the messages that it and its tools added. */
export async function exchange(request: Exchange): Promise<{ text: string; added: ModelMessage[] }> {
  const { model, system, messages, temperature, maxTokens, tools, maxSteps, output, signal } = request;
  const report = activityReporter();
  const streamed = keepingKeysWhole((text) => report({ kind: "text", text }));
  let contentType: string | undefined;
  const throwIfNoStream = (): void => {
    if (contentType && !/event-stream/i.test(contentType))
      throw new ModelError(
        `${model.title} answered with ${contentType}, not with a stream. Check its address, which usually ends in /v1, and that the server can stream.`,
      );
  };
  const result = streamText({
    model: wrapLanguageModel({
      model: model.client,
      middleware: {
        specificationVersion: "v3",
        async wrapStream({ doStream }) {
          contentType = undefined;
          const opened = await doStream();
          contentType = opened.response?.headers?.["content-type"];
          return opened;
        },
      },
    }),
    messages,
    ...(system !== undefined && { system }),
    ...(temperature !== undefined && { temperature }),
    ...(maxTokens !== undefined && { maxOutputTokens: maxTokens }),
    ...(tools && { tools }),
    ...(output && { output }),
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
        streamed.add(part.text);
        continue;
      }
      streamed.end();
      if (part.type === "tool-call") {
        callsTools = true;
        report({ kind: "tool-call", id: part.toolCallId, tool: part.toolName, input: part.input });
      } else if (part.type === "tool-result") {
        // An MCP tool fails by saying so in its result.
        const failed = (Object(part.output) as { isError?: unknown }).isError === true;
        report({ kind: "tool-result", id: part.toolCallId, failed, output: part.output });
      } else if (part.type === "tool-error") {
        report({ kind: "tool-result", id: part.toolCallId, failed: true, output: messageOf(part.error) });
      } else if (part.type === "finish-step") {
        // A stream that is closed early looks whole, except that the provider never said why it ended.
        ending = part.rawFinishReason && part.finishReason;
        report({ kind: "usage", inputTokens: part.usage.inputTokens ?? 0, outputTokens: part.usage.outputTokens ?? 0 });
      }
    }
  } catch (error) {
    streamed.end();
    signal.throwIfAborted();
    throwIfNoStream();
    throw failure(model, error);
  }
  signal.throwIfAborted();
  if (!ending) {
    throwIfNoStream();
    throw new ModelError(`${model.title} broke off its answer: the stream ended early.`);
  }
  if (ending === "content-filter" || ending === "error")
    throw new ModelError(`${model.title} gave no answer (${ending}).`);
  if (callsTools)
    throw new TooManyStepsError(`${model.title} was still calling tools after ${maxSteps} requests. Raise maxSteps.`);
  return { text: text.trim(), added: (await result.response).messages };
}
