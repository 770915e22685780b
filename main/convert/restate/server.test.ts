import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { diagramOf } from "../../compiler/testing/graph-diagram.ts";
import { newPacket } from "../../compiler/testing/graph-model.ts";
import { interpret } from "../../compiler/testing/interpreter.ts";
import { Dice, randomGraph } from "../../compiler/testing/random-graph.ts";
import { installRoot } from "../../platform/install-paths.ts";
import { PATIENTLY, startNode } from "../../testing/processes.ts";
import { diagramText, parse, Workbench } from "../../testing/workbench.ts";
import { exportAndBuild, type Process, Restate, whyNoServer } from "./testing/server.ts";

const obstacle = whyNoServer();
if (obstacle) process.stderr.write(`Skipping the tests on Restate: ${obstacle}.\n`);

describe.skipIf(obstacle)("on a Restate server", () => {
  const bench = new Workbench();
  const features = join(import.meta.dirname, "testing/features.shapes");
  const env = {
    PORT: "9080",
    RETENTION: "30d",
    EFFECTS: join(bench.folder, "effects"),
    GATE: join(bench.folder, "gate"),
  };
  const job = (total = 0) => ({ log: [], items: [{ n: 1 }, { n: 2 }, { n: 3 }], total });
  const effects = () => readFileSync(env.EFFECTS, "utf8").split("\n").filter(Boolean);
  let restate: Restate;
  let project: string;
  let worker: Process;
  let localArgs: readonly string[];

  async function localRun(workflow: string): Promise<unknown> {
    const { stdout, stderr } = await startNode([...localArgs, workflow, JSON.stringify(job())]).finished;
    expect(stderr).toBe("");
    return { status: 200, body: JSON.parse(stdout) };
  }

  async function replaceWorker(): Promise<void> {
    await worker.kill();
    worker = await restate.startWorker(project, env);
  }

  beforeAll(async () => {
    restate = new Restate();
    symlinkSync(join(installRoot, "node_modules"), join(bench.folder, "node_modules"));
    project = await exportAndBuild(features, join(bench.folder, "features"));
    localArgs = bench.compiler.stage(await bench.buildDiagram(parse(readFileSync(features, "utf8")))).args;
    worker = await restate.startWorker(project, env);
    await restate.register(env.PORT);
  });
  afterAll(() => restate.stop());
  beforeEach(() => {
    writeFileSync(env.EFFECTS, "");
    writeFileSync(env.GATE, "");
  });

  test("a worker killed in mid-run is replaced, no finished step runs again, and the packet is the local run's", async () => {
    rmSync(env.GATE);
    const answer = restate.run("Order", job(), "killed");
    const finished = `select * from sys_journal join sys_invocation using (id)
      where target_service_key = 'killed' and entry_type = 'Notification: Run'`;
    // Two charges, the list of items, three items and two rounds of `quick`.
    await expect.poll(() => restate.query(finished), PATIENTLY).toHaveLength(8);
    await expect.poll(effects, PATIENTLY).toContain("slow");
    await replaceWorker();
    writeFileSync(env.GATE, "");
    expect(await answer).toEqual(await localRun("Order"));
    expect(effects().sort().join()).toBe("charge 1,charge 2,double 1,double 2,double 3,quick,quick,ship,slow,slow");
  });

  test.each(["Order", "Patience", "Race", "Sharing"])("%s ends as it does locally", async (workflow) => {
    expect(await restate.run(workflow, job())).toEqual(await localRun(workflow));
  });

  test("a retry waits for its delay", async () => {
    const { body } = await restate.run("Patience", job(1));
    const [first = 0, second = 0, third = 0] = (body as ReturnType<typeof job>).items.slice(3).map(({ n }) => n);
    expect([second - first >= 30, third - second >= 60]).toEqual([true, true]);
  });

  test.each(["Order", "Race", "Sharing", "Reuse"])("%s does so with a replay after every step", async (workflow) => {
    await restate.alwaysReplay(workflow);
    expect(await restate.run(workflow, job())).toEqual(await localRun(workflow));
  });

  test("a condition keeps its first answer", async () => {
    await restate.alwaysReplay("Coin");
    expect(await restate.run("Coin", job())).toMatchObject({ body: { total: 12, log: { length: 12 } } });
    expect(worker.output()).not.toMatch(/mismatch/i);
  });

  test.each([
    [0, "packet.extra.list[0] is a function"],
    [1, "packet.extra.list[0] is a bigint"],
    [2, "packet.extra.list[0] is an instance of Map"],
    [3, "packet.extra.list[0] is a circular reference"],
    [4, "packet.stamp is an instance of Later"],
  ])("packet %i ends the run, past its error route: %s", async (total, problem) => {
    expect(await restate.run("Spoil", job(total))).toMatchObject({
      status: 500,
      body: { message: expect.stringContaining(`Step "Spoil it" cannot be journalled: ${problem}.`) },
    });
  });

  test("cancelling a run aborts its step, and starts no other", async () => {
    const answer = restate.run("Idle", job());
    await expect.poll(effects, PATIENTLY).toEqual(["idle"]);
    const [run] = await restate.query<{ id: string }>(
      "select id from sys_invocation where target_service_name = 'Idle'",
    );
    await restate.admin("PATCH", `/invocations/${run?.id}/cancel`);
    expect(await answer).toMatchObject({ status: 409 });
    expect(effects()).toEqual(["idle", "stopped"]);
  });

  test.each([true, false])("an approval outlasts its worker, and takes the answer %s", async (approved) => {
    const run = `/Refund/${approved}`;
    const answer = restate.ingress(`${run}/run`, job());
    // The first has timed out.
    const pending = [{ id: 2, step: "Ask", message: "Refund 40?" }];
    await expect.poll(() => restate.ingress(`${run}/approvals`), PATIENTLY).toEqual({ status: 200, body: pending });
    await replaceWorker();
    const listing = "select service_key, value_utf8 from state where key = 'approvals'";
    expect(await restate.query(listing)).toEqual([{ service_key: `${approved}`, value_utf8: JSON.stringify(pending) }]);
    const statuses = [];
    for (const body of [
      { id: 2, approved: "yes" },
      { id: 1, approved },
      { id: 2, approved },
    ])
      statuses.push((await restate.ingress(`${run}/answer`, body)).status);
    expect(statuses).toEqual([400, 404, 200]);
    expect(await answer).toMatchObject({ status: 200, body: { total: 40, log: approved ? ["paid"] : [] } });
    expect(effects()).toEqual(approved ? ["quote", "pay"] : ["quote"]);
    expect(await restate.query(listing)).toEqual([]);
  });

  test("a choice outlasts its worker too, and only one that is offered is taken", async () => {
    const answer = restate.ingress("/Choose/1/run", job());
    await expect
      .poll(() => restate.ingress("/Choose/1/approvals"), PATIENTLY)
      .toMatchObject({ body: [{ wants: "choice", choices: ["S", "L"] }] });
    await replaceWorker();
    const statuses = [];
    for (const text of [undefined, "M", "L"])
      statuses.push((await restate.ingress("/Choose/1/answer", { id: 1, approved: true, answer: text })).status);
    expect([statuses, (await answer).body.log]).toEqual([[400, 400, 200], ["L"]]);
  });

  test("a run's id is taken for as long as RETENTION says", async () => {
    expect((await restate.admin("GET", "/services/Order")).body).toMatchObject({
      workflow_completion_retention: "30d",
    });
    const { status, stderr } = await startNode([join(project, "dist/main.mjs")], { env: { RETENTION: "long" } })
      .finished;
    expect([status, stderr]).toEqual([1, expect.stringContaining('RETENTION is "long"')]);
  });

  test("triggers start durable runs: any worker answers for a request's, and a schedule's come once each", async () => {
    const out = await exportAndBuild(
      join(import.meta.dirname, "testing/triggers.shapes"),
      join(bench.folder, "triggers"),
    );
    const own = { EFFECTS: join(bench.folder, "fired"), SHAPEWRIGHT_TOKEN: "sesame" };
    const fired = (start: RegExp) =>
      readFileSync(own.EFFECTS, "utf8")
        .split("\n")
        .filter((line) => start.test(line));
    writeFileSync(own.EFFECTS, "");
    const first = await restate.startWorker(out, { ...own, PORT: "9082", TRIGGER_PORT: "8091" });
    await restate.startWorker(out, { ...own, PORT: "9083", TRIGGER_PORT: "8092" });
    const fetchInside = await restate.startClient();
    let port = 8091;
    const send = (method: string, path: string, body?: object, headers = {}) =>
      fetchInside(`http://127.0.0.1:${port}${path}`, {
        method,
        body: JSON.stringify(body),
        headers: { authorization: "Bearer sesame", ...headers },
      });
    await expect.poll(() => send("POST", "/refunds/1", { amount: 5 }), PATIENTLY).toMatchObject({ status: 503 });
    await restate.register("9083");

    const due = "2030-01-05T00:00:00Z";
    const small = () => send("POST", "/refunds/1", { amount: 5, due }, { "idempotency-key": "once" });
    for (const _ of [1, 2])
      await expect.poll(small, PATIENTLY).toMatchObject({ status: 200, body: { id: 1, day: 5, paid: true } });
    expect(await send("POST", "/refunds/x", { amount: 5 })).toMatchObject({
      status: 400,
      body: { error: { field: "id" } },
    });
    expect(await send("POST", "/refunds/1", { amount: 5 }, { authorization: "" })).toMatchObject({ status: 401 });
    expect(await send("POST", "/refunds/2", { amount: -1 })).toMatchObject({
      status: 500,
      body: { error: { message: "negative" } },
    });
    expect(await send("POST", "/force/3", { amount: 500, due })).toEqual({ status: 201, body: "paid 3 in 2030" });
    const waiting = await send("POST", "/refunds/4", { amount: 500 });
    const detached = await send("POST", "/refunds/5", { amount: 500 }, { prefer: "respond-async" });
    expect([waiting, detached]).toMatchObject([{ status: 202, body: { status: "waiting" } }, { status: 202 }]);

    await first.kill();
    port = 8092;
    const [kept, dropped] = [waiting, detached].map(({ body }) => `/runs/${(body as { id: string }).id}`);
    expect((await send("GET", kept)).body).toMatchObject({
      status: "waiting",
      approvals: [{ id: 1, message: "Pay 500?" }],
    });
    expect((await send("POST", `${kept}/answer`, { id: 2, approved: true })).status).toBe(404);
    await send("POST", `${kept}/answer`, { id: 1, approved: true });
    await expect
      .poll(() => send("GET", kept), PATIENTLY)
      .toMatchObject({ body: { status: "succeeded", packet: { paid: true } } });
    await expect.poll(() => send("DELETE", dropped), PATIENTLY).toMatchObject({ body: { status: "cancelled" } });
    expect((await send("GET", "/runs/RefundWorkflow.none")).status).toBe(404);
    expect(fired(/^pay/)).toEqual(["pay 1", "pay 3", "pay 4"]);

    await expect.poll(() => fired(/^end/).length, PATIENTLY).toBeGreaterThan(1);
    await restate.ingress("/TickWorkflow_schedule/each%20second/stop");
    const turns = [...new Set(fired(/^begin/).map((line) => line.slice("begin ".length)))];
    expect(fired(/^(begin|end)/)).toEqual(turns.flatMap((turn) => [`begin ${turn}`, `end ${turn}`]));
  });

  test("random workflows do what the interpreter does, also with a replay after every step", async () => {
    const dice = new Dice(Number(process.env.WORKFLOW_SEED ?? 1));
    const graphs = Array.from({ length: 40 }, (_, index) => randomGraph(dice, `G${index}`));
    const runs = graphs.flatMap((graph) =>
      [0, 1].flatMap((seed) => {
        const expected = interpret(graph, seed);
        return expected && expected.visited.length < 40 ? [{ name: graph.name, seed, expected }] : [];
      }),
    );
    const rules = new Set(runs.flatMap(({ expected }) => [...expected.rules]));
    expect([...rules]).toEqual(
      expect.arrayContaining([
        ...["when", "if", "max", "way back", "no match", "error name", "error base class", "errorMatch", "retry"],
        ...["uncaught error", "parallel", "early join", "forEach", "concurrency", "into", "call", "workflow"],
      ]),
    );
    const file = join(bench.folder, "random.shapes");
    writeFileSync(file, diagramText(...diagramOf(graphs)));
    const own = await restate.startWorker(await exportAndBuild(file, join(bench.folder, "random")), {
      PORT: "9081",
      RESTATE_LOGGING: "INFO",
    });
    await restate.register("9081");
    const expectRuns = () =>
      Promise.all(
        runs.map(async ({ name, seed, expected: { packet, error } }) => {
          const { status, body } = await restate.run(name, newPacket(seed));
          const got = status === 200 ? body : (body as Error).message;
          expect(got, `${name}, seed ${seed}`).toEqual(error ?? packet);
        }),
      );
    await expectRuns();
    for (const { name } of graphs) await restate.alwaysReplay(name);
    await expectRuns();
    expect(own.output().match(/Replaying/g)?.length).toBeGreaterThan(runs.length * 3);
    expect(own.output()).not.toMatch(/mismatch/i);
  });
});
