import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

/** What the server does with one request. Bare text is an answer. */
export type Reply =
  | string
  | { text: string; pauseUntil?: Promise<unknown>; drop?: "reset" | "close" | "garbage" }
  | { body: string; contentType: string; status: number }
  | { tool: string; input: unknown }
  | { status: number; message: string; headers?: Record<string, string> };

type Streamed = { pieces: string[]; tool?: string };
type Events = { head: object[]; tail: (object | string)[] };

function openaiEvents({ pieces, tool }: Streamed, id: string): Events {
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
      chunk({}, tool ? "tool_calls" : "stop"),
      { id, choices: [], usage: { prompt_tokens: 11, completion_tokens: 7, total_tokens: 18 } },
      "[DONE]",
    ],
  };
}

function anthropicEvents({ pieces, tool }: Streamed, id: string): Events {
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
      { type: "message_delta", delta: { stop_reason: tool ? "tool_use" : "end_turn" }, usage: { output_tokens: 7 } },
      { type: "message_stop" },
    ],
  };
}

function googleEvents({ pieces }: Streamed): Events {
  return {
    head: pieces.map((text) => ({ candidates: [{ content: { role: "model", parts: [{ text }] } }] })),
    tail: [
      { candidates: [{ finishReason: "STOP" }], usageMetadata: { promptTokenCount: 11, candidatesTokenCount: 7 } },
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
  const format = path.endsWith("/messages") ? anthropicEvents : path.includes("/models/") ? googleEvents : openaiEvents;
  const { head, tail } = format({ pieces, tool: "tool" in reply ? reply.tool : undefined }, id);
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
  const { pauseUntil, drop } = "text" in reply ? reply : {};
  await pauseUntil;
  if (drop === "reset") return response.destroy();
  return response.end(drop === "close" ? "" : text(drop === "garbage" ? ["{not json", ...tail] : tail));
}

/** A server on 127.0.0.1 that streams scripted replies in the wire formats of OpenAI, Anthropic and Google. */
export async function startModelServer(replies: Reply[] = []) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const path = request.url ?? "";
    requests.push({ path, headers: request.headers, body: await json(request), time: performance.now() });
    const reply = replies.shift() ?? { status: 400, message: "The test has no reply left." };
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
