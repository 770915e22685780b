// A server with a history and spans, under a long load, and then killed in the middle of it.
import { readdirSync, statSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { orders } from "../../main/cases/testing/orders.ts";
import { spanCollector } from "../../main/testing/collector.ts";
import { CLI, cli, startNode } from "../../main/testing/processes.ts";
import { scratch } from "../../main/testing/scratch.ts";

const [REQUESTS, ROUNDS, CLIENTS, MB] = [200_000, 10, 16, 2 ** 20];

const DIAGRAM = orders(
  {
    price: `if (packet.measure) { globalThis.gc!(); packet.memory = process.memoryUsage(); packet.pid = process.pid; }
      packet.total += 5;`,
    charge: { retry: { attempts: 2 }, does: 'await 0; if (packet.total % 100 === 0) throw new Declined("No credit");' },
    decline: 'packet.log.push("declined");',
    ship: 'packet.log.push("shipped");',
  },
  ["price>charge", "charge>ship", { from: "charge", to: "decline", onError: "Declined" }],
);

test("memory is level over 200,000 requests, and a kill leaves the history readable", async () => {
  const cwd = scratch({ "a.shapes": DIAGRAM });
  const collector = await spanCollector();
  const env = {
    ...collector.env,
    OTEL_TRACES_SAMPLER: "traceidratio",
    OTEL_TRACES_SAMPLER_ARG: "0.05",
    NODE_OPTIONS: "--expose-gc",
  };
  const flags = ["--port", "0", "--history", "runs", "--history-size", "20MB", "--redact", "card"];
  const server = startNode([CLI, "serve", "a.shapes", ...flags], { cwd, env });
  const url = `${(await server.printed(/^http:\S+\n/)).trim()}/workflows/OrderWorkflow`;
  const agent = new Agent({ keepAlive: true });
  const send = (packet: object) =>
    new Promise<Record<string, never>>((resolve, reject) =>
      request(url, { method: "POST", agent }, (response) => json(response).then(resolve as () => void, reject))
        .on("error", reject)
        .end(JSON.stringify({ log: [], card: "4242-4242", ...packet })),
    );
  let sent = 0;
  const load = (until: number) =>
    Array.from({ length: CLIENTS }, async () => {
      while (sent < until) expect((await send({ total: sent++ })).log).toHaveLength(1);
    });

  const readings: { memory: NodeJS.MemoryUsage; pid: number }[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await Promise.all(load((round * REQUESTS) / ROUNDS));
    readings.push((await send({ total: 1, measure: true })) as never);
  }
  for (const field of ["heapUsed", "rss"] as const)
    console.log(`${field} in MB: ${readings.map(({ memory }) => (memory[field] / MB).toFixed(1)).join(" ")}`);
  const [early, last] = [readings[1], readings[ROUNDS - 1]];
  expect(last.memory.heapUsed - early.memory.heapUsed).toBeLessThan(3 * MB);

  const clients = Promise.allSettled(load(Infinity));
  await expect.poll(() => sent, { timeout: 60_000 }).toBeGreaterThan(REQUESTS + 1000);
  process.kill(last.pid, "SIGKILL");
  await Promise.all([clients, server.finished]);
  const size = readdirSync(join(cwd, "runs")).reduce((sum, name) => sum + statSync(join(cwd, "runs", name)).size, 0);
  expect(size).toBeLessThanOrEqual(20 * MB);
  const { runs, unreadable, steps } = JSON.parse((await cli(["stats", "runs", "--json"], { cwd })).stdout);
  expect([runs > 5000, unreadable <= 1, steps.length]).toEqual([true, true, 4]);
});
