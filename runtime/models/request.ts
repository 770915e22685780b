// One streamed request to one model, with the tool calls that it leads to.
import {
  APICallError,
  type ModelMessage,
  type Output,
  RetryError,
  streamText,
  type ToolSet,
  wrapLanguageModel,
} from "ai";
import { emit, hub } from "../trace.ts";
import { spend } from "./budget.ts";
import { type Client, type Model, ModelError, messageOf } from "./model.ts";

export interface Question {
  readonly system?: string | undefined;
  readonly messages: ModelMessage[];
  readonly tools?: ToolSet | undefined;
  readonly output?: ReturnType<typeof Output.object>;
  /** The model has answered in words, and is asked only to put that right. */
  readonly isRepair?: boolean;
  /** Its text is not the step's answer, so those who watch are not shown it. */
  readonly isAside?: boolean;
  readonly budget?: TokenBudget | undefined;
  readonly signal: AbortSignal;
}

export interface Reply {
  readonly text: string;
  /** The messages of the model and of its tools. */
  readonly added: ModelMessage[];
  readonly callsTools: boolean;
  /** It ended at the token limit. */
  readonly isCutOff: boolean;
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
function failure(title: string, { key, advice }: Client, thrown: unknown): ModelError {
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

function sampling({ settings }: Model): object {
  const { temperature, topP, topK, presencePenalty, frequencyPenalty, seed, stop, maxTokens } = settings;
  return {
    temperature,
    topP,
    topK,
    presencePenalty,
    frequencyPenalty,
    seed,
    stopSequences: stop,
    maxOutputTokens: maxTokens,
  };
}

/** Where a format would hide the tools, the model is first left free, and only a repair is held to the format. */
function toolsAndFormat(
  { tools, output, isRepair }: Question,
  { formatHidesTools }: Client,
): Pick<Question, "output"> & { tools?: ToolSet } {
  if (tools && output && formatHidesTools) return isRepair ? { output } : { tools };
  return { ...(tools && { tools }), ...(output && { output }) };
}

/** `onToolCall` is told as soon as the request has had an effect. */
export async function request(model: Model, question: Question, onToolCall: () => void): Promise<Reply> {
  const { system, messages, isAside, budget, signal } = question;
  const client = model.connect();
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
      model: client.model,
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
    ...sampling(model),
    ...toolsAndFormat(question, client),
    abortSignal: signal,
    providerOptions: client.options,
    experimental_onToolCallStart: onToolCall,
    onError: () => undefined,
  });
  let [text, callsTools] = ["", false];
  let ending: string | undefined;
  try {
    for await (const part of result.fullStream) {
      if (part.type === "error") throw part.error;
      if (part.type === "text-delta") {
        text += part.text;
        if (!isAside) streamed.add(part.text);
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
        ending = part.rawFinishReason || part.finishReason !== "other" ? part.finishReason : undefined;
        const { inputTokens = 0, outputTokens = 0 } = part.usage;
        spend(budget, inputTokens + outputTokens);
        report({ kind: "usage", inputTokens, outputTokens });
      }
    }
  } catch (error) {
    streamed.end();
    signal.throwIfAborted();
    throwIfNoStream();
    throw failure(model.title, client, error);
  }
  signal.throwIfAborted();
  if (!ending) {
    throwIfNoStream();
    throw new ModelError(`${model.title} broke off its answer: the stream ended early.`);
  }
  if (ending === "content-filter" || ending === "error")
    throw new ModelError(`${model.title} gave no answer (${ending}).`);
  return { text: text.trim(), added: (await result.response).messages, callsTools, isCutOff: ending === "length" };
}
