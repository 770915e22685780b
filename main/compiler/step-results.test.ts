import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Workbench } from "../testing/workbench.ts";
import { jobWorkflow, outputOf, type Steps } from "./testing/job-workflow.ts";

const bench = new Workbench();
const coded = (code: string, more = {}) => ({ kind: "code", code, ...more });

test("a run that an imported helper cancels takes no further step", async () => {
  const helper = "export const budget = new AbortController(); export const overspend = () => budget.abort();";
  writeFileSync(join(bench.folder, "budget.ts"), helper);
  const shapes = {
    app: `import { budget } from "./budget.ts";
      export interface Bill { done: string[] }
      export function main() {
        const bill: Bill = { done: [] };
        try { BillWorkflow.Execute(bill, { signal: budget.signal }); } catch { console.log(bill.done.join()); }
      }`,
    flow: { kind: "workflow", label: "BillWorkflow" },
    spend: {
      in: "flow",
      code: 'import { overspend } from "./budget.ts"; export function spend(bill: Bill) { bill.done.push("spend"); overspend(); }',
    },
    charge: { in: "flow", code: 'export function charge(bill: Bill) { bill.done.push("charge"); }' },
  };
  expect(await bench.output(shapes, ["spend>charge"])).toEqual(["spend"]);
});

test("a chain of thousands of steps builds, and can be cancelled at any of them", async () => {
  const ids = Array.from({ length: 2100 }, (_, index) => `s${index}`);
  const step = coded("export default (job: Job) => { if (++job.n === 2050) controller.abort(job.n); };");
  const links = ids.slice(1).map((id, index) => `${ids[index]}>${id}`);
  expect(await outputOf(bench, {}, Object.fromEntries(ids.map((id) => [id, step])), links)).toBe("threw 2050");
});

const BODY = "(job: Job) { job.log.push(1); yield; job.log.push(2); }";

test.each<[string, Steps, string]>([
  ["runs to its end", { a: coded(`export function* a${BODY}`), b: "" }, "1, 2, b"],
  ["may be async", { a: coded(`export async function* a${BODY}`), b: "" }, "1, 2, b"],
  [
    "may come from a function",
    { a: coded(`function* work${BODY} export const a = (job: Job) => work(job);`), b: "" },
    "1, 2, b",
  ],
  [
    "is closed when the run is cancelled",
    {
      a: coded(
        'export function* a(job: Job) { try { controller.abort("stop"); yield; job.log.push(1); } finally { job.log.push(2); } }',
      ),
      b: "",
    },
    "2, threw stop",
  ],
])("a generator as a step %s", async (_, steps, expected) => {
  expect(await outputOf(bench, {}, steps, ["a>b"])).toBe(expected);
});

test("a generator's return value chooses the route", async () => {
  const steps = { a: coded("export function* a(job: Job) { yield 1; return job.n === 0; }"), yes: "", no: "" };
  const links = [
    { from: "a", to: "yes", when: true },
    { from: "a", to: "no", when: false },
  ];
  expect(await outputOf(bench, { traced: true }, steps, links)).toBe("yes");
  expect(await bench.check(...jobWorkflow({ a: steps.a, yes: "" }, links.slice(0, 1)))).toMatchObject([
    { code: "unrouted-value" },
  ]);
});

test("a generator that goes into the packet is left for a later step to read", async () => {
  const shapes = {
    app: "export interface Feed { rows?: Iterable<number> } export function main() { FeedWorkflow.Execute({}); }",
    flow: { kind: "workflow", label: "FeedWorkflow" },
    a: { in: "flow", into: "rows", code: "export function* a() { yield 1; yield 2; }" },
    b: { in: "flow", code: "export function b(feed: Feed) { console.log(...feed.rows!); }" },
  };
  expect(await bench.output(shapes, ["a>b"])).toEqual(["1 2"]);
});

test("a generator that nothing can run is reported", async () => {
  const a = coded(`async function* work${BODY} export const a = (job: Job) => work(job);`);
  expect(await bench.check(...jobWorkflow({ a }))).toMatchObject([{ code: "idle-generator", severity: "warning" }]);
  expect(await bench.check({ app: "export function* main() {}" })).toMatchObject([{ code: "idle-generator", line: 1 }]);
});

const RUN = "export function main() { return JobWorkflow.Execute(newJob()); }";
const FORK = ["a>b", "a>c", "b>d", "c>d"];

const again = (from: string, to: string) => ({ from, to, if: "packet.n++ < 1" });
const STEPS = { a: "", b: 'throw "heavy";', c: "", d: "", z: { kind: "end" } };

test.each<[string, Steps, (string | object)[], string]>([
  ["text", { a: "", b: 'throw "heavy";' }, ["a>b"], RUN],
  ["text, before a loop", STEPS, ["a>b", "b>c", "c>d", again("d", "c"), "d>z"], RUN],
  ["text, in a loop", STEPS, ["a>b", "b>c", again("c", "b"), "c>d", "d>z"], RUN],
  ["text, after a loop", STEPS, ["a>c", "c>d", again("d", "c"), "d>b", "b>z"], RUN],
  ["a rejection", { a: "", b: "await Promise.reject({ code: 1 });" }, ["a>b"], RUN],
  ["nothing, in a branch", { a: "", b: "await tick(); throw undefined;", c: "", d: "" }, FORK, RUN],
  [
    "text, in a run that nobody awaits",
    { a: "await tick();", b: 'throw "heavy";' },
    ["a>b"],
    "export function main() { JobWorkflow.Execute(newJob()); }",
  ],
])("a program that dies of %s names the step", async (_, steps, links, app) => {
  const { status, stderr } = await bench.run(...jobWorkflow(steps, links, app));
  expect(status).toBe(1);
  expect(stderr.match(/^Step .*/gm)).toEqual(['Step "b" threw a value that is not an Error.']);
});

test("a caller catches the very value that a step threw, and nothing is printed", async () => {
  expect(await outputOf(bench, {}, { a: 'throw "heavy";' })).toBe("a, threw heavy");
});

test("what a string says of classes does not change the functions beside it", async () => {
  const app = (text: string) =>
    `const f = () => { const g = () => "${text}"; return g; }; console.log(String(f).length);`;
  expect(await bench.output({ app: app("class A1") })).toEqual(await bench.output({ app: app("glass A1") }));
});
