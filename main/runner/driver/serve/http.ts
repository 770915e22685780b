import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "../../../../common/base/text.ts";

const STATUSES = {
  "bad-json": 400,
  forbidden: 403,
  "not-found": 404,
  "unknown-workflow": 404,
  "method-not-allowed": 405,
  "too-large": 413,
  "step-failed": 500,
  "shutting-down": 503,
} as const;

/** What the `error` of an answer holds. */
export interface Fault {
  readonly code: keyof typeof STATUSES;
  readonly message: string;
  /** The failing step's id and label, and the name of its error. */
  readonly step?: string;
  readonly label?: string;
  readonly name?: string;
}

export class Refusal extends Error {
  readonly fault: Fault;
  constructor(code: Fault["code"], message: string) {
    super(message);
    this.fault = { code, message };
  }
}

export function sendJson(response: ServerResponse, status: number, json: string): void {
  const body = Buffer.from(`${json}\n`);
  response.writeHead(status, { "content-type": "application/json; charset=utf-8", "content-length": body.length });
  response.end(body);
}

export function eventText(name: string, json: string): string {
  return `event: ${name}\ndata: ${json}\n\n`;
}

/** A stream has its status already, so it gets the fault as its last event. */
export function sendFault(response: ServerResponse, error: Fault): void {
  if (response.writableEnded) return;
  const json = JSON.stringify({ error });
  if (response.headersSent) response.end(eventText("error", json));
  else sendJson(response, STATUSES[error.code], json);
}

export function acceptsEvents({ headers }: IncomingMessage): boolean {
  const types = (headers.accept ?? "").split(",");
  return types.some((type) => /^\s*text\/event-stream\s*(;|$)/i.test(type) && !/;\s*q=0(\.0*)?\s*$/.test(type));
}

/** What comes after the limit is read and dropped, or a client that is still sending would miss the answer. */
function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new Refusal("too-large", `The body is larger than the limit of ${limit} bytes.`));
    const chunks: Buffer[] = [];
    let size = 0;
    if (Number(request.headers["content-length"]) > limit) refuse();
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else refuse();
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(new Refusal("bad-json", "The body was cut short.")));
  });
}

export async function receivePacket(request: IncomingMessage, limit: number): Promise<object> {
  const body = await readBody(request, limit);
  let packet: unknown;
  try {
    packet = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(body));
  } catch (error) {
    throw new Refusal("bad-json", `The body is not JSON: ${messageOf(error)}`);
  }
  if (typeof packet === "object" && packet !== null) return packet;
  throw new Refusal("bad-json", "The packet must be a JSON object or array.");
}
