import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { refusalOf, skipsTools } from "./model-rules.ts";

/** What the server does with one request. Bare text is an answer. */
export type Reply =
  | string
  | { text: string; pauseUntil?: Promise<unknown>; drop?: "reset" | "close" | "garbage"; isCutOff?: boolean }
  | { body: string; contentType: string; status: number }
  | { tool: string; input: unknown; drop?: "reset" | "close" }
  | { status: number; message: string; headers?: Record<string, string> };

type Streamed = { pieces: string[]; tool?: string; isCutOff?: boolean };
type Events = { head: object[]; tail: (object | string)[] };

function openaiEvents({ pieces, tool, isCutOff }: Streamed, id: string): Events {
  const chunk = (delta: object, finish_reason: string | null = null) => ({
    id,
    model: "test",
    choices: [{ index: 0, delta, finish_reason }],
  });
  const call = (fields: object) => ({ tool_calls: [{ index: 0, ...fields }] });
  return {
    head: [
      chunk({
        role: "assistant",
        ...(tool && call({ id, type: "function", function: { name: tool, arguments: "" } })),
      }),
      ...pieces.map((piece) => chunk(tool ? call({ function: { arguments: piece } }) : { content: piece })),
    ],
    tail: [
      chunk({}, isCutOff ? "length" : tool ? "tool_calls" : "stop"),
      { id, choices: [], usage: { prompt_tokens: 11, completion_tokens: 7, total_tokens: 18 } },
      "[DONE]",
    ],
  };
}

function responsesEvents({ pieces, tool, isCutOff }: Streamed, id: string): Events {
  const item = tool ? { type: "function_call", id, call_id: id, name: tool, arguments: "" } : { type: "message", id };
  const place = { item_id: id, output_index: 0 };
  const usage = { input_tokens: 11, output_tokens: 7 };
  return {
    head: [
      { type: "response.created", response: { id, created_at: 0, model: "test" } },
      { type: "response.output_item.added", ...place, item },
      ...pieces.map((delta) => ({
        type: `response.${tool ? "function_call_arguments" : "output_text"}.delta`,
        ...place,
        delta,
      })),
      {
        type: "response.output_item.done",
        ...place,
        item: { ...item, ...(tool && { arguments: pieces.join("") }), status: "completed" },
      },
    ],
    tail: [
      isCutOff
        ? { type: "response.incomplete", response: { usage, incomplete_details: { reason: "max_output_tokens" } } }
        : { type: "response.completed", response: { usage } },
    ],
  };
}

function anthropicEvents({ pieces, tool, isCutOff }: Streamed, id: string): Events {
  const content_block = tool ? { type: "tool_use", id, name: tool, input: {} } : { type: "text", text: "" };
  return {
    head: [
      {
        type: "message_start",
        message: { id, role: "assistant", model: "test", usage: { input_tokens: 11, output_tokens: 0 } },
      },
      { type: "content_block_start", index: 0, content_block },
      ...pieces.map((piece) => ({
        type: "content_block_delta",
        index: 0,
        delta: tool ? { type: "input_json_delta", partial_json: piece } : { type: "text_delta", text: piece },
      })),
    ],
    tail: [
      { type: "content_block_stop", index: 0 },
      {
        type: "message_delta",
        delta: { stop_reason: isCutOff ? "max_tokens" : tool ? "tool_use" : "end_turn" },
        usage: { output_tokens: 7 },
      },
      { type: "message_stop" },
    ],
  };
}

function googleEvents({ pieces, isCutOff }: Streamed): Events {
  return {
    head: pieces.map((text) => ({ candidates: [{ content: { role: "model", parts: [{ text }] } }] })),
    tail: [
      {
        candidates: [{ finishReason: isCutOff ? "MAX_TOKENS" : "STOP" }],
        usageMetadata: { promptTokenCount: 11, candidatesTokenCount: 7 },
      },
    ],
  };
}

async function send(response: ServerResponse, path: string, reply: Exclude<Reply, string>, id: string) {
  if ("body" in reply) return response.writeHead(reply.status, { "content-type": reply.contentType }).end(reply.body);
  if ("status" in reply) {
    response.writeHead(reply.status, { "content-type": "application/json", ...reply.headers });
    return response.end(JSON.stringify({ type: "error", error: { type: "error", message: reply.message } }));
  }
  const pieces = ("tool" in reply ? JSON.stringify(reply.input) : reply.text).match(/[\s\S]{1,5}/g) ?? [];
  const format = path.includes("/models/")
    ? googleEvents
    : ({ messages: anthropicEvents, responses: responsesEvents }[path.slice(path.lastIndexOf("/") + 1)] ??
      openaiEvents);
  const { head, tail } = format(
    { pieces, tool: "tool" in reply ? reply.tool : undefined, isCutOff: "text" in reply && reply.isCutOff },
    id,
  );
  const text = (events: Events["tail"]) =>
    events
      .map((event) =>
        typeof event === "string"
          ? `data: ${event}\n\n`
          : `${"type" in event ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`,
      )
      .join("");
  response.writeHead(200, { "content-type": "text/event-stream" });
  await new Promise((written) => response.write(text(head), written));
  const { pauseUntil, drop } = { pauseUntil: undefined, ...reply };
  await pauseUntil;
  if (drop === "reset") return response.destroy();
  return response.end(drop === "close" ? "" : text(drop === "garbage" ? ["{not json", ...tail] : tail));
}

/** A server on 127.0.0.1 that streams scripted replies in the wire formats of OpenAI, Anthropic and Google. */
export async function startModelServer(replies: Reply[] = []) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const path = request.url ?? "";
    const body = request.method === "GET" ? {} : await json(request);
    requests.push({ path, headers: request.headers, body, time: performance.now() });
    const refusal = refusalOf(path, body);
    while (!refusal && skipsTools(body) && replies.length > 0 && "tool" in Object(replies[0])) replies.shift();
    const reply = refusal ?? replies.shift() ?? { status: 400, message: "The test has no reply left." };
    await send(response, path, typeof reply === "string" ? { text: reply } : reply, `call_${requests.length}`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const key = "sk-test-0123456789";
  const env = {
    OPENAI_BASE_URL: url,
    ANTHROPIC_BASE_URL: url,
    OLLAMA_BASE_URL: url,
    OPENAI_API_KEY: key,
    ANTHROPIC_API_KEY: key,
    GOOGLE_GENERATIVE_AI_API_KEY: key,
  };
  return { url, key, env, replies, requests, close: () => server.close().closeAllConnections() };
}
