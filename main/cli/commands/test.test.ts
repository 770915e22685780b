import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { orders, project } from "../../cases/testing/orders.ts";
import { startModelServer } from "../../testing/model-server.ts";
import { cli } from "../../testing/processes.ts";
import { writeFiles } from "../../testing/scratch.ts";

const FROZEN = readFileSync(new URL("../../cases/testing/version-1.yaml", import.meta.url), "utf8");
const PASSED = { status: "passed" };

const SHOP = orders(
  {
    price: { label: "Price", does: 'packet.total += 5; packet.log.push("priced"); delete packet.coupon;' },
    stamp: { does: "return Math.random();", into: "id" },
    charge: `if (process.env.OFFLINE) throw new Error("offline"); packet.tried = new Date(0);
      if (packet.total > 100) throw new Declined("too much"); return "paid";`,
    ship: { kind: "workflow" },
    pack: { in: "ship", does: "packet.box = { size: 1 };" },
    sorry: 'packet.log.push("sorry " + (step.error as Declined).code);',
  },
  [
    ...["price>stamp", "stamp>charge", { from: "charge", to: "ship", when: "paid" }],
    ...[{ from: "charge", to: "sorry", onError: "Declined" }, "sorry>ship"],
  ],
);

test("a recorded case passes, names the first step that differs, and can be updated", async () => {
  const { cwd, record, test, results, edit } = project(SHOP);
  const saved = await record("declined", { total: 200, coupon: "x" }, ["--ignore", "id"]);
  expect(saved).toMatchObject({ status: 0, stderr: expect.stringContaining("declined.yaml: 5 steps") });
  const withoutId = (text: string) => text.replace(/(id|returned): \d.*/g, "$1: random");
  expect(withoutId(readFileSync(join(cwd, "a.cases/declined.yaml"), "utf8"))).toBe(withoutId(FROZEN));

  edit("+= 5", "+= 6");
  expect(await test()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /Step "Price" changed .* at packet.total\n +expected: 205\n +actual: +206\n\n1 failed/,
    ),
  });
  expect(await results(["--update"])).toMatchObject([{ status: "updated" }]);
  expect(await test()).toEqual({ status: 0, stdout: "passed  declined\n\n1 passed\n", stderr: "" });
});

test("the frozen case replays, with a stub giving the recorded error and changes; bad files fail alone", async () => {
  const { results, edit } = project(SHOP, {
    "a.cases/a-frozen.yaml": FROZEN,
    "a.cases/b-stubbed.yaml": `${FROZEN}stub: [charge]\n`,
    "a.cases/c-newer.yaml": "shapewrightCase: 2\nwhatever: 1",
    "a.cases/d-typo.yaml": FROZEN.replace("ignore:", "ignroe:"),
    "a.cases/e-conflict.yaml": `${FROZEN}<<<<<<< HEAD\n`,
    "a.cases/f-gone.yaml": FROZEN.replace("workflow: flow", "workflow: gone"),
  });
  const failing = (text: string) => ({ status: "failed", error: expect.stringContaining(text) });
  expect(await results([], { OFFLINE: "1" })).toMatchObject([
    { difference: { step: "charge", message: 'Step "charge" threw something else' } },
    PASSED,
    failing("format version 2, which is newer"),
    failing("ignroe"),
    failing("not valid YAML, at line"),
    failing('no workflow with the id "gone"'),
  ]);
  edit("size: 1", "size: 2");
  expect(await results(["a-frozen", "--stub", "Price"])).toMatchObject([
    { difference: { step: "pack", field: "packet.box.size", expected: 1, actual: 2 } },
  ]);
});

test("the order in which branches and items finish does not count, and a stub makes only its own changes", async () => {
  const branch = (name: string) =>
    `packet.log.push("${name} starts"); await pause("${name}"); (packet.seen ??= {}).${name} = 1; packet.log.push("${name}");`;
  const { record, results, edit } = project(
    orders(
      {
        fork: "",
        a: `${branch("a")} packet.total += 1; if (process.env.OFFLINE) throw 1;`,
        b: `${branch("b")} packet.total += 2; packet.b = "b's own";`,
        each: {
          does: "await pause(step.item); packet.log.push(step.item); return step.item;",
          ...{ forEach: '["a", "b"]', concurrency: 2, into: "all" },
        },
      },
      ["fork>a", "fork>b", "a>each", "b>each"],
    ),
  );
  await record("race", { total: 0 }, [], { SLOW: "a" });
  expect(await results([], { SLOW: "b" })).toMatchObject([PASSED]);
  expect(await results(["--stub", "a"], { SLOW: "b", OFFLINE: "1" })).toMatchObject([PASSED]);
  edit("b's own", "other");
  expect(await results([], { SLOW: "a" })).toMatchObject([{ difference: { step: "b", field: "packet.b" } }]);
});

test("when a branch fails, how far the others came does not count", async () => {
  const { record, results } = project(
    orders(
      {
        fork: "",
        a: 'await pause("a"); packet.a = 1; step.signal.throwIfAborted();',
        a2: "packet.a2 = 1;",
        b: 'await pause("b"); if (packet.total > 0 || process.env.BROKEN) throw new Error("no");',
        join: "",
      },
      ["fork>a", "fork>b", "a>a2", "a2>join", "b>join"],
    ),
  );
  await record("cut", { total: 1 }, ["--stub", "a"], { SLOW: "a" });
  await record("cut-late", { total: 1 }, [], { SLOW: "b" });
  await record("whole", { total: 0 });
  expect(await results([], { SLOW: "b" })).toMatchObject([PASSED, PASSED, PASSED]);
  expect(await results([], { SLOW: "a", BROKEN: "1" })).toMatchObject([PASSED, PASSED, { difference: { step: "b" } }]);
});

test("a run is taken from a trace file, unless the trace does not hold all of it", async () => {
  const { cwd, test, record, results } = project(orders({ grow: 'packet.text = "x".repeat(packet.total);' }));
  await cli(["run", "a.shapes", "--trace", "t.json"], { cwd });
  const fromTrace = ["--record", "second", "--from-trace", "t.json"];
  expect(await test(fromTrace)).toMatchObject({ status: 2, stderr: expect.stringContaining("--run") });
  expect((await test([...fromTrace, "--run", "2"])).status).toBe(0);
  expect(await test([...fromTrace, "--run", "1"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(await record("huge", { total: 300_000 })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('After step "grow", packet.text was too large to record'),
  });
  expect(await results()).toMatchObject([{ name: "second", ...PASSED }]);
});

test("model and approval steps are answered from the record, unless the test is live", async () => {
  const server = await startModelServer(["same", "same"]);
  onTestFinished(server.close);
  const ask = (into: string) => ({ kind: "llm", model: "openai/test", code: "Total: {{packet.total}}", into });
  const steps = { fork: "", one: ask("one"), two: ask("two"), agree: { kind: "approval", code: "Send?" } };
  const text = orders({ ...steps, done: { kind: "end" }, send: "packet.log.push(packet.one + packet.two);" }, [
    ...["fork>one", "fork>two", "one>agree", "two>agree"],
    { from: "agree", to: "send", when: true },
    "agree>done",
  ]);
  const { cwd, test, results } = project(
    text.replace("[1, 2]", "[1]").replace("log: [] })", "log: [] }, { approve: () => true })"),
  );
  expect(await cli(["run", "a.shapes", "--trace", "t.json"], { cwd, env: server.env })).toMatchObject({
    status: 0,
    stderr: "",
  });
  await test(["--record", "sent", "--from-trace", "t.json"]);

  expect(await results([], { ...server.env, OPENAI_API_KEY: "" })).toMatchObject([PASSED]);
  expect(server.requests).toHaveLength(2);
  const keyless = { ...server.env, OPENAI_API_KEY: undefined };
  expect(await results(["--live", "--update"], keyless)).toMatchObject([
    { status: "failed", error: expect.stringContaining("OPENAI_API_KEY is not set") },
  ]);
  writeFiles(cwd, { ".env": `OPENAI_API_KEY=${server.key}` });
  server.replies.push("other", "other");
  expect(await results(["--live", "--stub", "agree"], keyless)).toMatchObject([
    { difference: { step: "one", field: "packet.one", expected: "same", actual: "other" } },
  ]);

  // An update that asks no model leaves each answer with its old prompt.
  writeFiles(cwd, { "a.shapes": text.replace("Total:", "Sum:") });
  const { status, stdout } = await test(["--update", "--ignore", "packet.unused"]);
  expect([status, stdout.match(/warning.*\n.*\n.*/g)]).toEqual([
    0,
    [expect.stringMatching(/prompt of step "one" differs.*\n +recorded: "Total: 1"\n +now: +"Sum: 1"/)],
  ]);
  server.replies.push("same", "same");
  const [renewed] = await results(["--live", "--update", "--stub", "agree"], keyless);
  expect([renewed.status, renewed.changedPrompts]).toEqual(["updated", undefined]);
});

test("a case that never ends is stopped, and its step is named", async () => {
  const { results } = project(orders({ wait: "await sleep(1e6);" }), {
    "a.cases/slow.yaml": "{ shapewrightCase: 1, workflow: flow, packet: {}, steps: [] }",
  });
  expect(await results(["--timeout", "1"])).toMatchObject([{ error: expect.stringContaining("longer than 1 s") }]);
});

test.each([
  ["--record ../up --workflow flow", 2, "A case's name"],
  ["--record x", 2, "needs --workflow"],
  ["--packet {}", 2, "need --record"],
  ["nope", 2, 'no case named "nope"'],
  ["--live", 1, "no cases in a.cases"],
])("`test %s` is refused", async (call, status, message) => {
  const { cwd, test } = project(SHOP);
  expect(await test(call.split(" "))).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "a.cases"))).toBe(false);
});
