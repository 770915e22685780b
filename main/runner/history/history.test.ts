import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { traceAttempt, traceRun, traceStep } from "../../../runtime/trace.ts";
import { orders } from "../../cases/testing/orders.ts";
import { spanCollector } from "../../testing/collector.ts";
import { CLI, cli, PATIENTLY, startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { historyFiles } from "./files.ts";
import { keepHistory } from "./keep.ts";
import { readKeptTrace, summariseHistory } from "./read.ts";

function kept(options: { bytes?: number; redact?: string[] } = {}) {
  const folder = scratch({ "notes.txt": "mine" });
  const stop = keepHistory({ folder, bytes: 2 ** 26, redact: [], ...options });
  onTestFinished(stop);
  const text = () => historyFiles(folder).reduce((all, name) => all + readFileSync(join(folder, name), "utf8"), "");
  return { folder, stop, text };
}

function run<Packet, Result>(packet: Packet, body: (packet: Packet) => Result, id = "flow"): Result {
  return traceRun(id, id, packet, (traced) =>
    traceStep(traced, `${id}-step`, "Step", () => traceAttempt(1, () => body(packet))),
  );
}

test("a named field is hidden at any depth, and so is its value wherever the run repeats it", () => {
  const { stop, text } = kept({ redact: ["password", "card.number", "pin"] });
  const packet = {
    users: [{ Password: "hunter-two", name: "Ada" }],
    card: { number: 4242424242424242, brand: "Visa" },
    number: 77,
    headers: new Map([["password", "in-a-map"]]),
    instance: new (class Login {
      password = { deep: ["in-a-class"] };
    })(),
    pin: 0,
  };
  run(packet, (own) => (own.pin = 913));
  const fail = () => {
    Object.assign(packet, { copy: packet.card.number, note: "said hunter-two" });
    throw Object.assign(new Error(`No card ${packet.card.number}`), { password: "on-the-error" });
  };
  expect(() => run(packet, () => run({ other: "in-a-map" }, fail, "inner"))).toThrow();
  stop();
  expect(text()).not.toMatch(/hunter|42424242|in-a-|on-the-error|:913\b/);
  const [, { runs }] = text()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(runs.map(({ shape }: { shape: string }) => shape)).toEqual(["flow", "inner"]);
  expect(runs[0].output).toMatchObject({
    users: [{ name: "Ada" }],
    card: { brand: "Visa" },
    number: 77,
    note: "said [redacted]",
  });
  expect(runs[0].thrown.message).toBe("No card [redacted]");
});

test("the oldest runs make room, a huge one is kept without its packets, and other files stay", async () => {
  const bytes = 64 * 1024;
  const { folder, stop, text } = kept({ bytes });
  for (let id = 0; id < 1000; id++) run({ id }, () => undefined);
  run({ text: "x".repeat(100_000) }, () => undefined);
  traceRun("long", "long", {}, (traced) => {
    for (let step = 0; step < 500; step++) traceStep(traced, "again", "Again", () => step);
  });
  stop();
  const size = historyFiles(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  expect([size <= bytes, size > bytes * 0.8]).toEqual([true, true]);
  expect([text().includes('{"id":999}'), text().includes('{"id":0}'), text().includes("xxx")]).toEqual([
    true,
    false,
    false,
  ]);
  expect(readdirSync(folder)).toContain("notes.txt");
  expect((await summariseHistory(folder)).stats.workflows.map(({ shape }) => shape)).toEqual(["flow", "long"]);
});

test("a run that outlasts the one that started it is kept by itself", async () => {
  const { folder, stop } = kept();
  const { late } = run({}, () => ({ late: run({}, async () => undefined, "late") }));
  await late;
  stop();
  expect((await summariseHistory(folder)).stats.runs).toBe(2);
});

test("percentiles are by nearest rank, tokens add up, and damaged lines are only counted", async () => {
  const folder = scratch({});
  const file = "runs-20260101T000000000Z-1-000001.jsonl";
  const line = (ms: number) => {
    const span = { status: "succeeded", start: ms * 1000, durationMs: ms, input: {} };
    const model = { parts: [], requests: 1, inputTokens: 3, outputTokens: 2 };
    const steps = [{ ...span, shape: "ask", label: "Ask", attempts: 2, failures: [], connectors: [], model }];
    return JSON.stringify({ version: 1, droppedRuns: 0, runs: [{ ...span, workflow: "W", shape: "w", steps }] });
  };
  const lines = Array.from({ length: 100 }, (_, index) => line(100 - index));
  writeFileSync(join(folder, file), [...lines, "null", '{"version":2}', line(1).slice(0, 50)].join("\r\n"));
  const { stats } = await summariseHistory(folder);
  expect(stats).toMatchObject({ runs: 100, unreadable: 3 });
  expect(stats.steps).toMatchObject([{ medianMs: 50, p95Ms: 95, retries: 100, inputTokens: 300, outputTokens: 200 }]);
  expect((await summariseHistory(folder, 91_000)).stats.runs).toBe(10);
  await expect(readKeptTrace(folder, { file: `../${file}`, line: 1 })).rejects.toThrow("no longer");
});

test("serve keeps its runs and sends their spans, and after a kill stats reads them", async () => {
  const collector = await spanCollector();
  const diagram = orders(
    {
      price: "if (packet.die) process.kill(process.pid, 'SIGKILL'); packet.total += 5;",
      charge: {
        label: "Charge card",
        retry: { attempts: 2 },
        does: 'if (packet.total > 100 || step.attempt === 1) throw new Declined("No credit on " + packet.card);',
      },
    },
    ["price>charge"],
  );
  const cwd = scratch({ "a.shapes": diagram });
  const args = [CLI, "serve", "a.shapes", "--port", "0", "--history", "kept/runs", "--redact", "card"];
  const server = startNode(args, { cwd, env: collector.env });
  const url = (await server.printed(/^http:\S+\n/)).trim();
  const traceparent = `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01`;
  const send = (packet: object, headers = {}) =>
    fetch(`${url}/workflows/OrderWorkflow`, { method: "POST", headers, body: JSON.stringify(packet) });
  for (const total of [1, 2]) await send({ total });
  await send({ total: 200, card: "4242-4242" }, { traceparent });

  await vi.waitFor(() => expect(collector.spans).toHaveLength(9), PATIENTLY);
  const [price, charge, whole] = collector.spans.slice(-3);
  expect(whole).toMatchObject({
    name: "OrderWorkflow",
    kind: 2,
    traceId: "ab".repeat(16),
    parentSpanId: "cd".repeat(8),
  });
  expect(price).toMatchObject({ name: "price", traceId: whole.traceId, parentSpanId: whole.spanId, status: {} });
  expect(charge).toMatchObject({ name: "Charge card", status: { code: 2 }, attributes: { "shapewright.attempts": 2 } });

  await expect(send({ total: 1, die: true })).rejects.toThrow();
  await server.finished;
  const folder = join(cwd, "kept/runs");
  appendFileSync(join(folder, historyFiles(folder)[0]), '{"version":1,"runs":[{"ru');
  const { stdout, stderr, status } = await cli(["stats", "kept/runs", "--json"], { cwd });
  expect([status, stderr]).toEqual([0, "1 line of the history could not be read.\n"]);
  expect(JSON.parse(stdout)).toMatchObject({
    runs: 3,
    failures: 1,
    steps: [
      { step: "price", count: 3, failures: 0, retries: 0 },
      { step: "charge", label: "Charge card", count: 3, failures: 1, retries: 3 },
    ],
  });
  expect((await cli(["stats", "kept/runs"], { cwd })).stdout).toMatch(/^ {2}Charge card +3 +1 +3 .* ms$/m);
  expect((await summariseHistory(folder)).failed).toMatchObject([
    { label: "Charge card", message: "RangeError: No credit on [redacted]" },
  ]);

  collector.spans.length = 0;
  const once = await cli(["run", "a.shapes", "--workflow", "flow", "--packet", '{"total":200}'], {
    cwd,
    env: collector.env,
  });
  expect([once.status, collector.spans.map(({ name }) => name)]).toEqual([
    1,
    ["price", "Charge card", "OrderWorkflow"],
  ]);
  expect(collector.spans[2].status).toEqual({ code: 2, message: "No credit on undefined" });
});
