import { createHmac } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, onTestFinished, test } from "vitest";
import { samplesFolder } from "../../platform/install-paths.ts";
import { startModelServer } from "../../testing/model-server.ts";
import { CLI, PATIENTLY, startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { diagramText } from "../../testing/workbench.ts";

async function serve(file: string, args: string[], options: Parameters<typeof startNode>[1]) {
  const server = startNode([CLI, "serve", file, "--port", "0", ...args], options);
  const url = (await server.printed(/^http:\/\/127\.0\.0\.1:\d+\n/m)).trim();
  const send = async (route: string, body?: unknown, headers: Record<string, string> = {}) => {
    const [method, path] = route.split(" ");
    const token = options?.env?.SHAPEWRIGHT_TOKEN;
    const response = await fetch(url + path, {
      method,
      body: typeof body === "string" || body === undefined ? body : JSON.stringify(body),
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, body: isJson ? JSON.parse(text) : text, at: response.headers.get("location") };
  };
  return { ...server, url, send };
}

test("the order service takes orders, approvals and signed payments, behind a token", async () => {
  const env = { SHAPEWRIGHT_TOKEN: "let-me-in", WEBHOOK_SECRET: "shared" };
  const { send } = await serve(join(samplesFolder, "order-service.shapes"), [], { env });
  const stranger = { authorization: "Bearer let-me-i" };
  for (const route of ["POST /orders", "GET /openapi.json", "GET /runs", "POST /workflows/SweepWorkflow", "GET /x"])
    expect((await send(route, undefined, stranger)).status, route).toBe(401);
  expect(await send("GET /health", undefined, stranger)).toMatchObject({ status: 200, body: { ok: true } });

  expect((await send("POST /orders?quantity=2", { item: "lamp", other: 1 })).body).toEqual({
    ...{ item: "lamp", quantity: 2 },
    ...{ total: 80, id: 1, status: "open" },
  });
  expect(await send("POST /orders", {})).toMatchObject({ status: 400, body: { error: { field: "item" } } });
  expect((await send("POST /orders", { item: "lamp", quantity: 0 })).body).toEqual({
    error: { code: "step-failed", step: "price", label: "Price", name: "RangeError", message: expect.any(String) },
  });

  const large = await send("POST /orders", { item: "sofa", quantity: 2 });
  const approvals = [{ id: 1, step: "Approve", message: "Take an order of 2 × sofa, for 1800?" }];
  expect([large.status, (await send(`GET ${large.at}`)).body]).toMatchObject([202, { status: "waiting", approvals }]);
  expect((await send("GET /runs?status=waiting")).body.runs).toMatchObject([{ id: large.body.id, approvals }]);
  await send(`POST ${large.at}/answer`, { id: 1, approved: true });
  expect((await send(`GET ${large.at}`)).body).toMatchObject({ status: "succeeded", packet: { id: 2 }, approvals: [] });

  const pay = (body: string, secret: string) =>
    send("POST /webhooks/payment", body, {
      ...stranger,
      "x-signature": createHmac("sha256", secret).update(body).digest("hex"),
    });
  expect(await pay('{ "orderId": 2 }', "guess")).toMatchObject({ status: 401, body: "The signature is wrong.\n" });
  expect((await pay('{ "orderId": "2" }', "shared")).body.error.field).toBe("orderId");
  expect((await pay('{ "orderId": 2 }', "shared")).status).toBe(204);
  expect((await send("POST /workflows/SweepWorkflow", {})).body).toEqual({ expired: [1] });
  expect((await send("GET /orders/2")).body.status).toBe("paid");
  expect([(await send("GET /orders/9")).status, (await send("GET /orders/x")).status]).toEqual([404, 400]);

  const document = (await send("GET /openapi.json")).body;
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  expect(document.paths["/orders/{id}"].get.parameters[0]).toMatchObject({ in: "path", schema: { type: "number" } });
  expect(document.components.schemas.OrderWorkflowPacket.properties.quantity.description).toBe("How many.");
});

test("triggers start at their own steps, schedules do not overlap, and a stop lets a run finish", async () => {
  const step = (body: string) => ({ in: "flow", code: `export default async function (job: Job) { ${body} }` });
  const text = diagramText(
    {
      job: `export interface Job { path?: string; from?: string; log?: string[] }
        export const released = new Promise<void>((done) => process.once("disconnect", () => setTimeout(done, 100)));`,
      flow: { kind: "workflow", label: "JobWorkflow" },
      all: { kind: "trigger", in: "flow", http: "POST /all" },
      last: { kind: "trigger", in: "flow", http: "POST /last" },
      inbox: { kind: "trigger", in: "flow", watch: "inbox/*.csv", settleMs: 0 },
      tick: {
        ...{ kind: "trigger", in: "flow", cron: "* * * * * *" },
        code: "export const toPacket = ({ time }: { time: Date }) => ({ from: time.constructor.name });",
      },
      first: step('(job.log ??= []).push("first");'),
      hold: step('console.log("tick " + job.from); await released; console.log("finished");'),
      second: step('(job.log ??= []).push("second"); if (job.path) console.log("file " + job.path);'),
    },
    ["all>first", "first>second", "last>second", "inbox>second", "tick>hold", "hold>second"],
  );
  const cwd = scratch({ "a.shapes": text });
  const { send, printed, child, finished } = await serve("a.shapes", ["--validate"], { cwd });
  expect((await send("POST /all")).body).toEqual({ log: ["first", "second"] });
  expect((await send("POST /last")).body).toEqual({ log: ["second"] });
  expect((await send("POST /workflows/JobWorkflow", { log: [1] })).body.error.field).toBe("log[0]");

  mkdirSync(join(cwd, "inbox"));
  for (const name of ["a.txt", "b.csv"]) writeFileSync(join(cwd, "inbox", name), "1,2\n");
  expect(await printed(/^file .*/m)).toMatch(/inbox.b\.csv$/);
  let errors = "";
  child.stderr?.on("data", (chunk) => (errors += chunk));
  await expect.poll(() => errors, PATIENTLY).toContain('"tick" skips a turn');
  // Windows has no signals to send to a child.
  if (process.platform === "win32") return;
  child.kill("SIGTERM");
  const { status, stdout } = await finished;
  expect([status, stdout.match(/^(tick.*|file|finished)/gm)?.sort()]).toEqual([0, ["file", "finished", "tick Date"]]);
});

test("a stream carries a model's text before its step has ended", async () => {
  const gate = new AbortController();
  const model = await startModelServer([{ text: "Hello there.", pauseUntil: once(gate.signal, "abort") }]);
  onTestFinished(() => void model.close());
  const shapes = {
    job: "export interface Job { answer?: string }",
    flow: { kind: "workflow", label: "JobWorkflow" },
    ask: { kind: "llm", in: "flow", model: "ollama/llama", into: "answer", code: "Hi" },
  };
  const { url } = await serve("a.shapes", [], { cwd: scratch({ "a.shapes": diagramText(shapes) }), env: model.env });
  const init = { method: "POST", body: "{}", headers: { accept: "text/event-stream" } };
  let read = "";
  for await (const chunk of (await fetch(`${url}/workflows/JobWorkflow`, init)).body ?? []) {
    read += Buffer.from(chunk);
    if (read.includes("event: text")) gate.abort();
  }
  const pieces = [...read.matchAll(/^event: text\ndata: (.*)/gm)].map(([, data]) => JSON.parse(data).text);
  expect([pieces.join(""), read.trim().split("\n").at(-1)]).toEqual([
    "Hello there.",
    'data: {"answer":"Hello there."}',
  ]);
});
