// What a model step calls.
import type { ModelMessage, ToolSet } from "ai";
import { type Exchange, exchange } from "./exchange.ts";
import { type Model, ModelError } from "./model.ts";

export interface OpenTools {
  readonly tools: ToolSet;
  close?(): Promise<void>;
}

/** What a tool throws goes to the model. `failStep` ends the step with an error instead. */
export type ToolSource = (signal: AbortSignal, failStep: (error: unknown) => void) => OpenTools | Promise<OpenTools>;

export interface ModelRequest {
  readonly model: Model;
  readonly system?: string;
  readonly prompt: string;
  readonly temperature?: number;
  readonly maxTokens?: number;
  /** The conversation so far. The prompt and the answer are added to it. */
  readonly history?: ChatMessage[] | undefined;
  readonly historyWindow?: number;
  readonly tools?: readonly ToolSource[];
  readonly maxSteps?: number;
}

/** The latest messages, from one of the user's on, which is how providers want a conversation to start. */
function windowOf(history: readonly ChatMessage[], size: number): ChatMessage[] {
  const latest = history.slice(-size);
  const first = latest.findIndex(({ role }) => role === "user");
  return first < 0 ? [] : latest.slice(first);
}

/** Opens the tools, has `talk` get an answer, and records it in the history. */
export async function converse<Value>(
  request: ModelRequest,
  stepSignal: AbortSignal,
  talk: (first: Exchange) => Promise<{ text: string; value: Value }>,
): Promise<Value> {
  const { prompt, history = [], historyWindow = 20, tools: sources = [], maxSteps = 5, ...settings } = request;
  const opened: OpenTools[] = [];
  const ending = new AbortController();
  const signal = AbortSignal.any([stepSignal, ending.signal]);
  try {
    for (const open of sources) opened.push(await open(signal, (error) => ending.abort(error)));
    const named = opened.flatMap(({ tools }) => Object.entries(tools));
    const twice = named.find(([name], index) => named.findIndex(([other]) => other === name) < index);
    if (twice)
      throw new ModelError(`Two tools are named "${twice[0]}". Leave one out of its MCP server with \`only\`.`);
    const asked: ChatMessage = { role: "user", content: prompt };
    // Some providers refuse an empty message, so one empty answer would end the conversation for good.
    const earlier = history.filter(({ content }) => content !== "");
    const messages: ModelMessage[] = [...windowOf(earlier, historyWindow), asked];
    // With a prototype, a call to "constructor" would pass for a call to a tool.
    const tools = named.length > 0 ? (Object.setPrototypeOf(Object.fromEntries(named), null) as ToolSet) : undefined;
    const { text, value } = await talk({ ...settings, messages, tools, maxSteps, signal });
    history.splice(
      0,
      history.length,
      ...windowOf([...history, asked, { role: "assistant", content: text }], historyWindow),
    );
    return value;
  } finally {
    // Withdraws a question that is still open.
    ending.abort();
    await Promise.allSettled(opened.map((tools) => tools.close?.()));
  }
}

export function askModel({ signal }: StepContext, request: ModelRequest): Promise<string> {
  return converse(request, signal, async (first) => {
    const { text } = await exchange(first);
    return { text, value: text };
  });
}
