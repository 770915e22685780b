import { describe, expect, test } from "vitest";
import { diagramText, type Links, parse, Workbench } from "../testing/workbench.ts";
import { jobWorkflow, outputOf, SHOW, type Steps } from "./testing/job-workflow.ts";

const bench = new Workbench();
const FAIL = 'throw new RangeError("no");';
const CANCEL = 'controller.abort("stop");';
const SEEN = "packet.log.push(String(step.error));";
const caught = (from: string, to: string) => ({ from, to, onError: true });

const cases: [string, Steps, Links, string][] = [
  [
    "a step that returns `string` may have a route for any text",
    { a: 'return packet.n ? true : String("x");', b: "", c: "" },
    [
      { from: "a", to: "b", when: true },
      { from: "a", to: "c", when: "x" },
    ],
    "a, c",
  ],
  [
    "`when` compares with ===",
    { a: "return 1 as unknown;", b: "", c: "" },
    [{ from: "a", to: "b", when: ["1", true] }, "a>c"],
    "a, c",
  ],
  [
    "an `if` without `order` is tried in file order",
    { a: "", b: "", c: "" },
    [
      { from: "a", to: "c", if: "packet.n < 1" },
      { from: "a", to: "b", if: "packet.n < 2" },
    ],
    "a, c",
  ],
  [
    "a condition sees what a later step changed",
    { a: "", b: "packet.n = 1;", c: "" },
    [
      { from: "a", to: "b", if: "packet.n === 0" },
      { from: "b", to: "c", if: "packet.n === 1" },
    ],
    "a, b, c",
  ],
  [
    "no match names the step and the value",
    { a: 'return String("x");', b: "" },
    [{ from: "a", to: "b", when: "y" }],
    'a, threw Error: Step "a" returned "x", and no connector matches.',
  ],
  [
    "a counted way back goes before a counted way on",
    { a: "", b: "", c: "" },
    ["a>b", { from: "b", to: "a", max: 2 }, { from: "b", to: "c", max: 1 }],
    "a, b, a, b, a, b, c",
  ],
  [
    "a counted way back is a loop even if the way on comes round too",
    { a: "", b: "packet.n++;", c: "", d: "", e: "" },
    ["a>b", "b>c", { from: "b", to: "e", if: "packet.n > 2" }, { from: "c", to: "a", max: 1 }, "c>d", "d>b"],
    "a, b, c, a, b, c, d, b, e",
  ],
  [
    "`step.error` lasts after an error route",
    { a: FAIL, b: "", c: SEEN },
    [caught("a", "b"), "b>c"],
    "a, b, c, RangeError: no",
  ],
  [
    "an error route guards its own step only",
    { a: "", b: FAIL, c: "" },
    ["a>b", caught("a", "c")],
    "a, b, threw RangeError: no",
  ],
  [
    "a thrown string is matched",
    { a: 'throw "busy";', b: "", c: "" },
    [caught("a", "b"), { ...caught("a", "c"), errorMatch: "^b/?usy" }],
    "a, c",
  ],
  [
    "retries wait, and end in the last error",
    { a: { does: "throw step.attempt;", retry: { attempts: 3, delayMs: 1, backoff: "exponential" } } },
    [],
    "a, a, a, threw 3",
  ],
  [
    "a timeout aborts the step and is routed by name",
    {
      a: { does: "await aborted(step.signal); packet.n = 1;", timeoutMs: 1 },
      b: `await tick(); packet.log.push(packet.n); ${SEEN}`,
    },
    [{ from: "a", to: "b", onError: "TimeoutError" }],
    'a, b, 1, TimeoutError: Step "a" took longer than 1 ms.',
  ],
  [
    "a step that fails after its timeout does not end the program",
    { a: { does: `await aborted(step.signal); ${FAIL}`, timeoutMs: 1 }, b: "await tick();" },
    [caught("a", "b")],
    "a, b",
  ],
  ["a timeout that is not reached leaves no timer", { a: { timeoutMs: 1e10 } }, [], "a"],
  [
    "each item has its own attempts and timeout",
    {
      a: {
        does: "if (step.attempt < 2) await aborted(step.signal); return step.index;",
        forEach: "[7, 8]",
        timeoutMs: 1,
        retry: { attempts: 2 },
        into: "list",
      },
      b: "packet.log.push(JSON.stringify(packet.list));",
    },
    ["a>b"],
    "a, a, a, a, b, [0,1]",
  ],
  [
    "`concurrency` is a limit, and results keep the order of the items",
    {
      a: {
        does: "const busy = ++packet.n; for (let i = step.index; i < 4; i++) await tick(); packet.n--; return step.index * 10 + busy;",
        forEach: '"wxyz"',
        concurrency: 2,
        into: "list",
      },
      b: "packet.log.push(JSON.stringify(packet.list));",
    },
    ["a>b"],
    "a, a, a, a, b, [1,12,22,32]",
  ],
  [
    "a list that is missing names its step",
    { a: { forEach: "packet.list!" } },
    [],
    'threw TypeError: Step "a" needs a list of items, but got undefined.',
  ],
  [
    "a failed item aborts the others, and no more start",
    {
      a: {
        does: `if (step.index) ${FAIL} await aborted(step.signal); packet.log.push("left");`,
        forEach: "[1, 2, 3]",
        concurrency: 2,
      },
    },
    [],
    "a, a, left, threw RangeError: no",
  ],
  [
    "what `into` filled needs no check for undefined",
    {
      a: { does: "return [1, 2];", into: "list" },
      b: { forEach: "packet.list" },
      c: { does: "await tick(); return 5;", into: "total" },
      d: "",
    },
    ["a>b", "b>c", { from: "c", to: "d", if: "packet.total > 4" }],
    "a, b, b, c, d",
  ],
  [
    "branches overlap",
    { a: "", b: "while (!packet.n) await tick();", c: "await tick(); packet.n = 1;", d: "" },
    ["a>b", "a>c", "b>d", "c>d"],
    "a, b, c, d",
  ],
  [
    "a failed branch aborts the others and waits for them",
    {
      a: "",
      b: `await tick(); ${FAIL}`,
      c: 'await aborted(step.signal); await tick(); packet.log.push("left");',
      d: "",
      e: "",
    },
    ["a>b", "a>c", "b>e", "c>d", "d>e"],
    "a, b, c, left, threw RangeError: no",
  ],
  [
    "an aborted branch takes no error route",
    { a: "", b: `await tick(); ${FAIL}`, c: "await aborted(step.signal); throw 1;", d: "", e: "" },
    ["a>b", "a>c", "b>e", "c>e", caught("c", "d"), "d>e"],
    "a, b, c, threw RangeError: no",
  ],
  [
    "a failed branch aborts a nested workflow",
    {
      a: "",
      b: `await tick(); ${FAIL}`,
      c: { kind: "workflow" },
      x: { in: "c", does: "await aborted(step.signal);" },
      y: { in: "c" },
      z: { kind: "end" },
    },
    ["a>b", "a>c", "b>z", "c>z", "x>y"],
    "a, b, x, threw RangeError: no",
  ],
  [
    "a workflow may call itself",
    { a: "packet.n++;", b: { kind: "call", workflow: "JobWorkflow" }, c: "" },
    [{ from: "a", to: "b", if: "packet.n < 3" }, "a>c", "b>c"],
    "a, a, a, c, c, c",
  ],
  ["cancelling stops before the next step", { a: CANCEL, b: "" }, ["a>b"], "a, threw stop"],
  ["cancelling stops before the next item", { a: { does: CANCEL, forEach: "[1, 2]" } }, [], "a, threw stop"],
  [
    "cancelling takes no error route",
    { a: `await tick(); ${CANCEL} ${FAIL}`, b: "" },
    [caught("a", "b")],
    "a, threw stop",
  ],
  [
    "cancelling ends the wait for a retry",
    { a: { does: `setImmediate(() => { ${CANCEL} }); ${FAIL}`, retry: { attempts: 2, delayMs: 1e9 } } },
    [],
    "a, threw stop",
  ],
  [
    "cancelling reaches every branch",
    { a: "", b: "await aborted(step.signal);", c: `await tick(); ${CANCEL}`, d: "" },
    ["a>b", "a>c", "b>d", "c>d"],
    "a, b, c, threw stop",
  ],
  [
    "cancelling passes through a nested workflow",
    { a: { kind: "workflow" }, x: { in: "a", does: CANCEL }, y: { in: "a" }, b: "" },
    ["x>y", caught("a", "b")],
    "x, threw stop",
  ],
];

describe.each([{}, { traced: true }])("built with %j", (variant) => {
  test.each(cases)("%s", async (_, steps, links, log) => {
    expect(await outputOf(bench, variant, steps, links)).toBe(log);
  });
});

test("a run that is cancelled already starts no step", async () => {
  expect(await outputOf(bench, {}, { a: "" }, [], CANCEL + SHOW)).toBe("threw stop");
});

test.each<[Steps[string], string[]]>([
  ["", []],
  [{ timeoutMs: 5 }, ["timeout"]],
  [{ retry: { attempts: 2 } }, ["retrySync"]],
  [{ retry: { attempts: 2, delayMs: 1 } }, ["retry", "pause"]],
  [{ forEach: "[1]" }, ["forEachSync"]],
  [{ forEach: "[1]", concurrency: 2 }, ["forEach", "parallel"]],
])("a step with %j brings in only %j", async (a, wanted) => {
  const { files } = await bench.build(...jobWorkflow({ a, b: "" }, ["a>b"]));
  const program = String(files.get("main.mjs"));
  const helpers = ["timeout", "retrySync", "retry", "forEachSync", "forEach", "parallel", "errorRoute", "noRoute"];
  const words = [...helpers, "traceRun", "pause", "node:util", "node:async_hooks"];
  expect(words.filter((word) => new RegExp(`\\b${word}\\b`).test(program)).sort()).toEqual(wanted.toSorted());
});

test("a decision in a loop reads as a person would write it", async () => {
  const steps = { review: "return packet.n > 1;", fix: "", publish: "", announce: "", z: { kind: "end" } };
  const links = [
    { from: "review", to: "publish", when: true },
    "review>fix",
    "fix>review",
    { from: "publish", to: "announce", if: "packet.total" },
    "publish>z",
  ];
  const [shapes] = jobWorkflow(steps);
  const { generated } = await bench.compiler.check(parse(diagramText(shapes, links)));
  expect(generated.flow).toContain(`
    while (true) {
      try {
        at = "review";
        const reviewResult = review(packet);
        if (signal) signal.throwIfAborted();
        if (reviewResult === true) break;
        at = "fix";
        fix(packet);
        if (signal) signal.throwIfAborted();
      } catch (error) {
        throw blame(at, error, signal);
      }
    }
    try {
      at = "publish";
      publish(packet);
      if (signal) signal.throwIfAborted();
      if (packet.total) {
        at = "announce";
        announce(packet);
        if (signal) signal.throwIfAborted();
      }
      return packet;
`);
});
