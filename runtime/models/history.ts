// What is sent and kept of a conversation.
import { type Exchange, exchange } from "./exchange.ts";
import { ModelError } from "./model.ts";
import { activityReporter } from "./request.ts";

const SUMMARY = "Summary of our conversation so far:";
const SUMMARIZE =
  "Summarise this conversation for the assistant that will continue it. Keep names, numbers, decisions, promises and open questions. Answer with the summary alone.";

/** The latest messages. Where older ones have to go, so does an answer whose question was among them. */
export function windowOf(history: readonly ChatMessage[], size: number): ChatMessage[] {
  if (history.length <= size) return [...history];
  const latest = history.slice(history.length - size);
  const first = latest.findIndex(({ role }) => role === "user");
  return first < 0 ? [] : latest.slice(first);
}

export function messagesOf(history: readonly ChatMessage[]): ChatMessage[] {
  // Some providers refuse an empty message, so one empty answer would end the conversation for good.
  const said = history.filter(({ content }) => content !== "");
  // Others refuse a conversation that the assistant opens.
  return said[0]?.role === "assistant" ? [{ role: "user", content: "(The conversation begins.)" }, ...said] : said;
}

/** A history with room for one more turn. If it had none, a summary stands for its older half. */
export async function summarized(
  history: readonly ChatMessage[],
  size: number,
  { speaker, budget, signal }: Pick<Exchange, "speaker" | "budget" | "signal">,
): Promise<ChatMessage[]> {
  if (history.length + 2 <= size) return [...history];
  const kept = windowOf(history, Math.floor((size - 2) / 2));
  const older = history.slice(0, history.length - kept.length);
  const content = older.map((message) => `${message.role}: ${message.content}`).join("\n\n");
  const messages = [{ role: "user" as const, content }];
  const { text } = await exchange({ speaker, budget, signal, system: SUMMARIZE, messages, maxSteps: 1, isAside: true });
  if (text === "") throw new ModelError(`${speaker.model.title} gave an empty summary of the history.`);
  activityReporter()({ kind: "notice", text: `The older messages (${older.length}) were summarised.` });
  return [{ role: "assistant", content: `${SUMMARY}\n${text}` }, ...kept];
}
