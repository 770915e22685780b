// Calls a Restate server.
import { Refusal } from "../service/http.ts";

/** Says which trigger a run came from. It is empty for `POST /workflows/NAME`. */
export const TRIGGER_HEADER = "x-shapewright-trigger";

export interface Answer {
  readonly status: number;
  readonly text: string;
  /** Whether it is what an invocation gave or threw, and not the server's own word. */
  readonly isOutcome: boolean;
  readonly message: string;
}

interface Sending {
  readonly json?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

export function ingressUrl(): string {
  return (process.env.RESTATE_INGRESS_URL || "http://127.0.0.1:8080").replace(/\/$/, "");
}

function messageIn(text: string): string {
  try {
    return String(JSON.parse(text).message);
  } catch {
    return text;
  }
}

export function unavailable(reason: string): Refusal {
  console.error(`Restate did not take a request: ${reason}`);
  return new Refusal("unavailable", "The server that keeps the runs does not answer.", {
    headers: { "retry-after": "1" },
  });
}

/** Rejects if the server cannot be reached. */
export async function callIngress(method: string, path: readonly string[], sending: Sending = {}): Promise<Answer> {
  const { json, signal } = sending;
  const token = process.env.RESTATE_AUTH_TOKEN;
  const headers = {
    ...sending.headers,
    ...(json !== undefined && { "content-type": "application/json" }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const url = `${ingressUrl()}/${path.map(encodeURIComponent).join("/")}`;
  const response = await fetch(url, { method, headers, body: json ?? null, signal: signal ?? null });
  const { status, ok } = response;
  const text = await response.text();
  const isOutcome = ok || response.headers.get("x-restate-error-source") === "invocation";
  return { status, text, isOutcome, message: ok ? "" : messageIn(text) };
}
