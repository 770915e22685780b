// Three Restate nodes and two workers, in a network namespace of their own. One of each is killed in mid-run.
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { orders } from "../../main/cases/testing/orders.ts";
import { exportAndBuild, Restate, whyNoServer } from "../../main/convert/restate/testing/server.ts";
import { installRoot } from "../../main/platform/install-paths.ts";
import { scratch } from "../../main/testing/scratch.ts";

const RUNS = 1000;
const AT_ONCE = 40;
const SLOWLY = { timeout: 300_000, interval: 100 };
const STEPS = ["reserve", "charge", "ship"];

const step = (name: string, change: string) => `await sleep(30);
  process.getBuiltinModule("node:fs").appendFileSync(process.env.EFFECTS!, packet.id + " ${name} " + process.env.PORT + "\\n");
  packet.log.push("${name}"); ${change};`;

const DIAGRAM = orders(
  {
    reserve: step("reserve", "packet.total += 1"),
    charge: {
      retry: { attempts: 2 },
      does: `if (packet.id % 10 === 0 && step.attempt === 1) throw new Error("busy"); ${step("charge", "packet.total *= 3")}`,
    },
    ship: step("ship", "packet.total -= 2"),
  },
  ["reserve>charge", "charge>ship"],
);

/** Stands where a load balancer would. Restate keeps its connections, so each request is given out by itself. */
const BALANCER = `
const http2 = require("node:http2");
const workers = new Map([9081, 9082].map((port) => [port, http2.connect("http://127.0.0.1:" + port)]));
for (const [port, worker] of workers) worker.on("error", () => {}).on("close", () => workers.delete(port));
let turn = 0;
http2.createServer().on("stream", (stream, headers) => {
  stream.on("error", () => {});
  const worker = [...workers.values()].filter((each) => !each.destroyed).at(-(++turn % workers.size));
  const sent = worker.request(headers, { endStream: false }).on("error", () => {});
  sent.on("response", (answer) => stream.destroyed || (stream.respond(answer), sent.pipe(stream)));
  sent.on("close", () => sent.rstCode && stream.destroy(new Error("The worker is gone.")));
  stream.on("close", () => sent.destroy()).pipe(sent);
}).listen(9080, "127.0.0.1", () => console.log("ready"));`;

test("1,000 runs finish correctly while a node and a worker are killed", async () => {
  expect(whyNoServer()).toBeUndefined();
  const folder = scratch({ "orders.shapes": DIAGRAM });
  const EFFECTS = join(folder, "effects");
  writeFileSync(EFFECTS, "");
  symlinkSync(join(installRoot, "node_modules"), join(folder, "node_modules"));
  const project = await exportAndBuild(join(folder, "orders.shapes"), join(folder, "out"));

  const restate = new Restate(3);
  onTestFinished(() => restate.stop());
  await restate.addNode();
  await restate.addNode();
  const doomed = await restate.startWorker(project, { PORT: "9081", EFFECTS });
  await restate.startWorker(project, { PORT: "9082", EFFECTS });
  const balancer = await restate.startInside([process.execPath, "-e", BALANCER]);
  await vi.waitFor(() => expect(balancer.output()).toContain("ready"), SLOWLY);
  await restate.register("9080");
  // The node that is killed is the one that founded the cluster, and it leads some of the partitions.
  restate.door = 1;
  for (const node of restate.nodes)
    await expect.poll(node.output, SLOWLY).toContain("Run as member of the metadata cluster");
  await expect.poll(restate.nodes[0].output, SLOWLY).toContain("Processor became leader");

  const results = new Map<number, unknown>();
  let next = 0;
  const submit = async (): Promise<void> => {
    for (let id = next++; id < RUNS; id = next++) {
      // As a client must, it asks again until it has an answer. The id keeps the run from starting twice.
      const packet = await vi.waitFor(async () => {
        const sent = await restate.ingress(`/OrderWorkflow/order-${id}/run/send`, { id, total: id, log: [] });
        expect(sent.status).toBeLessThan(300);
        const { status, body } = await restate.get(`/restate/workflow/OrderWorkflow/order-${id}/attach`);
        expect(status, JSON.stringify(body)).toBe(200);
        return body;
      }, SLOWLY);
      results.set(id, packet);
      if (results.size === 300) await restate.nodes[0].kill();
      else if (results.size === 600) await doomed.kill();
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, submit));

  const ids = Array.from({ length: RUNS }, (_, id) => id);
  expect(ids.map((id) => results.get(id))).toEqual(ids.map((id) => ({ id, total: (id + 1) * 3 - 2, log: STEPS })));
  expect([restate.nodes[0].child.signalCode, doomed.child.signalCode]).toEqual(["SIGKILL", "SIGKILL"]);
  const effects = readFileSync(EFFECTS, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(" "));
  expect(new Set(effects.map(([, , port]) => port))).toEqual(new Set(["9081", "9082"]));
  expect(new Set(effects.map(([id, name]) => `${id} ${name}`)).size).toBe(RUNS * STEPS.length);
  // Only a step that was under way at a kill, or at the changes of leader that follow one, may run again.
  const repeated = effects.length - RUNS * STEPS.length;
  expect(repeated).toBeLessThanOrEqual(4 * AT_ONCE);
  console.log(`${RUNS} runs finished. ${repeated} of ${RUNS * STEPS.length} steps were cut off and ran again.`);
});
