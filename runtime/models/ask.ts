// What a model step calls.
import type { FilePart, ModelMessage, ToolSet } from "ai";
import { type Exchange, exchange, Speaker } from "./exchange.ts";
import { messagesOf, summarized, windowOf } from "./history.ts";
import { type Model, ModelError } from "./model.ts";
import { activityReporter } from "./request.ts";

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
  readonly attach?: () => Promise<FilePart[]>;
  readonly budget?: TokenBudget | undefined;
  /** The conversation so far. The prompt and the answer are added to it. */
  readonly history?: ChatMessage[] | undefined;
  readonly historyWindow?: number;
  readonly summarize?: boolean;
  readonly tools?: readonly ToolSource[];
  readonly maxSteps?: number;
}

/** Opens the tools, has `talk` get an answer, and records it in the history. */
export async function converse<Value>(
  request: ModelRequest,
  stepSignal: AbortSignal,
  talk: (first: Exchange) => Promise<{ text: string; value: Value }>,
): Promise<Value> {
  const { system, prompt, history = [], historyWindow = 20, summarize, tools: sources = [], maxSteps = 5 } = request;
  const setting = { speaker: new Speaker(request.model), budget: request.budget, signal: stepSignal };
  activityReporter()({ kind: "prompt", prompt, ...(system !== undefined && { system }) });
  const files = (await request.attach?.()) ?? [];
  const before = new Set(history);
  const earlier = summarize ? await summarized(history, historyWindow, setting) : windowOf(history, historyWindow);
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
    const content = files.length > 0 ? [...files, { type: "text" as const, text: prompt }] : prompt;
    const messages: ModelMessage[] = [...messagesOf(earlier), { role: "user", content }];
    // With a prototype, a call to "constructor" would pass for a call to a tool.
    const tools = named.length > 0 ? (Object.setPrototypeOf(Object.fromEntries(named), null) as ToolSet) : undefined;
    const { text, value } = await talk({ ...setting, system, messages, tools, maxSteps, signal });
    const turn: ChatMessage[] = [asked, { role: "assistant", content: text }];
    // A parallel step may have added its own turn meanwhile.
    const kept = summarize
      ? [...earlier, ...history.filter((message) => !before.has(message)), ...turn]
      : windowOf([...history, ...turn], historyWindow);
    history.splice(0, history.length, ...kept);
    return value;
  } finally {
    // Withdraws a question that is still open.
    ending.abort();
    await Promise.allSettled(opened.map((tools) => tools.close?.()));
  }
}

export function askModel({ signal }: StepContext, request: ModelRequest): Promise<string> {
  return converse(request, signal, async (first) => {
    const { text, isCutOff } = await exchange(first);
    if (isCutOff) activityReporter()({ kind: "notice", text: "The answer was cut off at the token limit." });
    return { text, value: text };
  });
}
