import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { listOf, messageOf } from "../../../../common/base/text.ts";
import { errorCode } from "../../../platform/file-error.ts";
import { isLocalRequest } from "../../../platform/gate.ts";
import { type LoadedWorkflow, loadWorkflow } from "../load.ts";
import type { ServeRequest } from "../request.ts";
import { execute } from "./execution.ts";
import { acceptsEvents, Refusal, receivePacket, sendFault, sendJson } from "./http.ts";

/** How long cancelled runs may take to tidy up when the server stops. */
const GRACE_MS = 1500;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

class Endpoints {
  private readonly workflows: ReadonlyMap<string, LoadedWorkflow>;
  private readonly maxBody: number;
  private readonly open = new Map<ServerResponse, { cancel: AbortController; done: Promise<unknown> }>();

  constructor(workflows: ReadonlyMap<string, LoadedWorkflow>, maxBody: number) {
    this.workflows = workflows;
    this.maxBody = maxBody;
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    const cancel = new AbortController();
    const closed = new Promise((resolve) => response.once("close", resolve));
    response.once("close", () => response.writableEnded || cancel.abort(new Error("The client has left.")));
    const answered = this.answer(request, response, cancel.signal).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      sendFault(response, error.fault);
    });
    const done = Promise.all([answered, closed]).finally(() => this.open.delete(response));
    this.open.set(response, { cancel, done });
  }

  async cancelAll(): Promise<void> {
    const message = "The server is shutting down.";
    for (const [response, { cancel }] of this.open) {
      sendFault(response, { code: "shutting-down", message });
      cancel.abort(new Error(message));
    }
    await Promise.allSettled([...this.open.values()].map(({ done }) => done));
  }

  private async answer(request: IncomingMessage, response: ServerResponse, signal: AbortSignal): Promise<void> {
    if (!isLocalRequest(request))
      throw new Refusal("forbidden", "Requests for another host, or from a page of another origin, are refused.");
    const [path = ""] = (request.url ?? "").split("?");
    const allow = (...methods: string[]): void => {
      if (methods.includes(request.method ?? "")) return;
      response.setHeader("allow", methods.join(", "));
      throw new Refusal("method-not-allowed", `${path} takes ${methods[0]}, not ${request.method}.`);
    };
    const names = (): string[] => [...this.workflows.keys()];
    if (path === "/health") {
      allow("GET", "HEAD");
      return sendJson(response, 200, JSON.stringify({ ok: true, workflows: names() }));
    }
    if (!path.startsWith("/workflows/"))
      throw new Refusal("not-found", `There is nothing at ${path}. Try POST /workflows/NAME or GET /health.`);
    const name = decoded(path.slice("/workflows/".length));
    const workflow = this.workflows.get(name);
    if (!workflow)
      throw new Refusal("unknown-workflow", `The diagram has no workflow named "${name}". It has ${listOf(names())}.`);
    allow("POST");
    const packet = await receivePacket(request, this.maxBody);
    if (!signal.aborted) await execute(workflow, packet, response, { signal, streams: acceptsEvents(request) });
  }
}

function explain(error: unknown, port: number): string {
  const advice = "Choose another with --port, or any free one with --port 0.";
  if (errorCode(error) === "EADDRINUSE") return `Port ${port} is in use. ${advice}`;
  if (errorCode(error) === "EACCES") return `You lack permission to use port ${port}. ${advice}`;
  return `Cannot listen on port ${port}: ${messageOf(error)}`;
}

/** Serves until the process that started this one disconnects, or a signal comes. */
export async function serve({ workflows: places, port, maxBody }: ServeRequest): Promise<void> {
  const workflows = new Map<string, LoadedWorkflow>();
  const endpoints = new Endpoints(workflows, maxBody);
  const server = createServer((request, response) => endpoints.handle(request, response));
  const stop = (): void => {
    server.close();
    setTimeout(() => process.exit(0), GRACE_MS);
    void endpoints.cancelAll().then(() => process.exit(0));
  };
  for (const event of ["disconnect", "SIGINT", "SIGTERM"]) process.once(event, stop);

  for (const [name, place] of places) workflows.set(name, await loadWorkflow(place));
  // A promise that one run has dropped must not end all the others.
  process.on("unhandledRejection", (reason) => console.error("Unhandled rejection:", reason));
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    console.error(`error: ${explain(error, port)}`);
    process.exit(1);
  }
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  for (const name of workflows.keys()) console.error(`POST ${url}/workflows/${encodeURIComponent(name)}`);
  console.log(url);
}
