import { Agent, type RequestOptions, request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { orders } from "../../cases/testing/orders.ts";
import { CLI, cli, startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";

const DIAGRAM = orders(
  {
    wait: `await sleep(packet.total % 3);
      if (!packet.hold) return;
      console.log("holding " + packet.hold);
      await new Promise((done) => step.signal.addEventListener("abort", done));
      console.log("aborted " + packet.hold);`,
    inner: { kind: "workflow" },
    double: {
      ...{ in: "inner", label: "Double it" },
      does: 'if (packet.total < 0) throw new RangeError("negative"); packet.doubled = packet.total * 2;',
    },
  },
  ["wait>inner"],
);
const PATH = "/workflows/OrderWorkflow";
const EVENTS = { accept: "text/event-stream" };

async function serve(...args: string[]) {
  const cwd = scratch({ "a.shapes": DIAGRAM });
  const server = startNode([CLI, "serve", "a.shapes", "--port", "0", ...args], { cwd });
  const url = (await server.printed(/^http:\/\/127\.0\.0\.1:\d+\n/)).trim();
  const send = (path: string, body: string | object = "", options: RequestOptions = {}) =>
    new Promise<{ status?: number; body: string }>((resolve, reject) =>
      request(url + path, { method: "POST", agent: false, ...options }, (response) =>
        text(response).then((body) => resolve({ status: response.statusCode, body }), reject),
      )
        .on("error", reject)
        .end(typeof body === "string" ? body : JSON.stringify(body)),
    );
  return { ...server, cwd, url, send };
}

function eventsOf(body: string) {
  return [...body.matchAll(/^event: (.*)\ndata: (.*)\n\n/gm)].map(([, name, data]) => [name, JSON.parse(data ?? "")]);
}

test("10,000 requests from 100 clients each get their own answer, and their own events", async () => {
  const { send } = await serve();
  let answered = 0;
  const client = async (_: unknown, number: number) => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    for (let total = number * 100; total < (number + 1) * 100; total++) {
      const streams = total % 10 === number % 10;
      const { status, body } = await send(PATH, { total }, { agent, headers: streams ? EVENTS : {} });
      const packet = { total, doubled: total * 2 };
      if (!streams) expect(`${status} ${body}`).toBe(`200 ${JSON.stringify(packet)}\n`);
      else
        expect(eventsOf(body)).toMatchObject([
          ["step-start", { step: "wait" }],
          ["step-end", { step: "wait", packet: { total } }],
          ["step-start", { step: "inner" }],
          ["step-start", { step: "double", label: "Double it" }],
          ["step-end", { step: "double", packet }],
          ["step-end", { step: "inner", packet }],
          ["result", packet],
        ]);
      answered++;
    }
  };
  await Promise.all(Array.from({ length: 100 }, client));
  expect(answered).toBe(10_000);
});

test("each fault gets its status and a JSON error, and the server goes on", async () => {
  const { send, url, cwd } = await serve("--max-body", "1000");
  const large = { text: "x".repeat(20_000) };
  const failure = { code: "step-failed", step: "double", label: "Double it", name: "RangeError", message: "negative" };
  const faults: [Parameters<typeof send>, number, object][] = [
    [[PATH, "{oops"], 400, { code: "bad-json" }],
    [[PATH, "null"], 400, { code: "bad-json" }],
    [[PATH, {}, { headers: { origin: "https://shop.example" } }], 403, { code: "forbidden" }],
    [[PATH, {}, { headers: { host: "shop.example" } }], 403, { code: "forbidden" }],
    [["/workflows/constructor", {}], 404, { message: expect.stringContaining('"OrderWorkflow"') }],
    [["/workflows/%E0", {}], 404, { code: "unknown-workflow" }],
    [["/"], 404, { code: "not-found" }],
    [[PATH, "", { method: "GET" }], 405, { code: "method-not-allowed" }],
    [["/health"], 405, { code: "method-not-allowed" }],
    [[PATH, large], 413, { message: expect.stringContaining("1000 bytes") }],
    [[PATH, large, { headers: { "transfer-encoding": "chunked" } }], 413, { code: "too-large" }],
    [[PATH, { total: -3 }], 500, failure],
  ];
  for (const [call, status, error] of faults) {
    const answer = await send(...call);
    expect([answer.status, JSON.parse(answer.body)]).toMatchObject([status, { error }]);
  }
  const streamed = await send(PATH, { total: -3 }, { headers: EVENTS });
  expect(eventsOf(streamed.body).at(-1)).toEqual(["error", { error: failure }]);
  expect(await (await fetch(`${url}/health`)).json()).toMatchObject({ ok: true });

  const { port } = new URL(url);
  expect(await cli(["serve", "a.shapes", "--port", port], { cwd })).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(`^error: Port ${port} is in use.*\n$`),
  });
});

// Windows has no signals to send to a child.
test.skipIf(process.platform === "win32").each(["SIGINT", "SIGTERM"] as const)(
  "a client that leaves cancels its run alone, and %s cancels the rest",
  async (signal) => {
    const { send, printed, child, finished } = await serve();
    const leave = new AbortController();
    const leaving = send(PATH, { total: 1, hold: "first" }, { signal: leave.signal }).catch(() => "left");
    const staying = send(PATH, { total: 1, hold: "second" });
    await Promise.all([printed(/holding first/), printed(/holding second/)]);
    leave.abort();
    expect([await leaving, await printed(/aborted \w+/)]).toEqual(["left", "aborted first"]);

    child.kill(signal);
    expect(await staying).toEqual({ status: 503, body: expect.stringContaining("shutting-down") });
    expect(await finished).toMatchObject({ status: 0, stdout: expect.stringContaining("aborted second") });
  },
);
