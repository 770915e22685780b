import { expect, test } from "vitest";
import { diagramText, parse, type Shapes, Workbench } from "../testing/workbench.ts";

const bench = new Workbench();
const LOG = "export interface Job { log: unknown[] }";
const AWAIT = 'console.log((await JobWorkflow.Execute({ log: [] })).log.join(" "));';

/** A workflow whose steps are chained in the order given, which is the reverse of their ids'. */
function chain(steps: Shapes[string][], app = AWAIT): [Shapes, string[]] {
  const ids = steps.map((_, index) => `s${9 - index}`);
  const members = steps.map((step, index) => [
    ids[index],
    { in: "flow", ...(typeof step === "string" ? { code: step } : step) },
  ]);
  const shapes = { job: LOG, app, flow: { kind: "workflow", label: "JobWorkflow" }, ...Object.fromEntries(members) };
  return [shapes, ids.slice(1).map((id, index) => `${ids[index]}>${id}`)];
}

test("a step's function is its default export, its only function, or the one named like its label", async () => {
  const steps = [
    "export function decoy() {} export default (p: Job) => { p.log.push(1); };",
    "export const limit = 2; export function only(p: Job) { p.log.push(limit); }",
    { label: "Ship it", code: "export function other() {} export function shipIt(p: Job) { p.log.push(3); }" },
    "const make = () => (p: Job) => { p.log.push(4); }; export const made = make();",
  ];
  const app = 'const job: Job = { log: [] }; console.log(JobWorkflow.Execute(job) === job, job.log.join(" "));';
  expect(await bench.output(...chain(steps, app))).toEqual(["true 1 2 3 4"]);
});

test("a promise is awaited, however the step came by it", async () => {
  const later = (n: number) => `new Promise((done) => setTimeout(() => done(p.log.push(${n})), ${12 - 2 * n}))`;
  const steps = [
    `export async function a(p: Job) { await ${later(1)}; }`,
    `export function b(p: Job) { return ${later(2)}; }`,
    `export const c = (p: Job): unknown => ${later(3)};`,
    `export function d(p: Job) { if (p.log.length) return ${later(4)}; }`,
    `export const e: (p: Job) => void = async (p) => { await ${later(5)}; };`,
    "export function f(p: Job) { p.log.push(6); }",
  ];
  expect(await bench.output(...chain(steps))).toEqual(["1 2 3 4 5 6"]);
});

test("a promise is awaited when the step's type says void", async () => {
  const steps = [
    "export const a: (p: Job) => void = (p) => new Promise((done) => setTimeout(() => done(p.log.push(1))));",
    "export function b(p: Job) { p.log.push(2); }",
  ];
  expect(await bench.output(...chain(steps))).toEqual(["1 2"]);
});

test("a workflow turns async when one that it calls does", async () => {
  const [shapes] = chain(["export const outer = (p: Job) => Inner.Execute(p);"]);
  const inner = {
    inner: { kind: "workflow", label: "any words", name: "Inner", packet: "Job" },
    wait: {
      in: "inner",
      code: "export const wait = (p: Job) => new Promise((r) => setTimeout(() => r(p.log.push(1))));",
    },
  };
  expect(await bench.output({ ...shapes, ...inner })).toEqual(["1"]);
});

test("a step gets a StepContext, and runs share no state", async () => {
  const step =
    "export async function a(p: Job, s: StepContext) { await null; p.log.push(s.attempt, s.signal.aborted); }";
  const app =
    "for (const job of await Promise.all([1, 2].map((n) => JobWorkflow.Execute({ log: [n] })))) console.log(...job.log);";
  expect(await bench.output(...chain([step], app))).toEqual(["1 1 false", "2 1 false"]);
});

test("generated code is not misled by the names of steps and exports", async () => {
  const steps = [
    "export function packet(p: Job) { p.log.push(1); }",
    "export async function step(p: Job, s: StepContext) { p.log.push(s.attempt + 1); }",
    { label: "Job", code: "export default function (p: Job) { p.log.push(3); }" },
  ];
  const [shapes, links] = chain(steps);
  const rivals = "export class AbortController {} export class Promise {}";
  expect(await bench.output({ ...shapes, rivals }, links)).toEqual(["1 2 3"]);
});

test("an unconnected shape is ordinary code, and a step's exports stay in its workflow", async () => {
  const [shapes, links] = chain([
    "export const n = 7; export function a() {}",
    "export function b(p: Job) { p.log.push(n + m); }",
  ]);
  const all = { ...shapes, helper: { in: "flow", code: "export const m = 1;" }, more: "console.log(m);" };
  expect(await bench.output(all, links)).toEqual(["8", "1"]);
  expect(await bench.check({ ...all, more: "n;" }, links)).toMatchObject([{ code: "private-step", shape: "more" }]);
});

test("`start` makes a step of an unconnected shape, and the rest is reported as unreachable", async () => {
  const [shapes, links] = chain(["export function a() {}", "export function b() {}"]);
  const first = { in: "flow", start: true, code: "export function c() {}" };
  const unreachable = { code: "unreachable-step", severity: "error" };
  expect(await bench.check({ ...shapes, first }, links)).toMatchObject([unreachable, unreachable]);
});

test("a step's error rejects Execute and skips the rest", async () => {
  const steps = ['export async function a() { throw new Error("no"); }', 'export function b() { console.log("b"); }'];
  const app = "await JobWorkflow.Execute({ log: [] }).catch((error) => console.log(error.message));";
  expect(await bench.output(...chain(steps, app))).toEqual(["no"]);
});

test("the generated Execute reads as plain calls", async () => {
  const diagram = parse(diagramText(...chain(["export function a(p: Job) {}", "export async function b(p: Job) {}"])));
  expect((await bench.compiler.check(diagram)).generated.flow).toContain(
    `
      at = "s9";
      a(packet);
      if (signal) signal.throwIfAborted();
      at = "s8";
      await b(packet);
      if (signal) signal.throwIfAborted();
      return packet;
`,
  );
});

test.each<[string, Shapes, string[], string]>([
  ["workflow-start", {}, [], "flow"],
  ["workflow-start", {}, ["s9>s8", "s8>s9"], "flow"],
  ["workflow-start", { s7: { in: "flow", code: "export function c() {}" } }, ["s9>s8", "s7>s8"], "flow"],
  ["endless-loop", { s9: { in: "flow", start: true, code: "export function a() {}" } }, ["s9>s8", "s8>s9"], "s9"],
  ["step-function", { s8: { in: "flow", code: "export const n = 1;" } }, ["s9>s8"], "s8"],
  ["step-function", { s8: { in: "flow", code: "export function x() {} export function y() {}" } }, ["s9>s8"], "s8"],
  ["TS2345", { s8: { in: "flow", code: "export function b(p: string) {}" } }, ["s9>s8"], "s8"],
  ["missing-packet", { job: "" }, ["s9>s8"], "flow"],
  [
    "missing-packet",
    {
      job: "",
      s8: { in: "flow", forEach: "packet.items", code: "export function b(_: unknown, step: StepContext<string>) {}" },
    },
    ["s9>s8"],
    "flow",
  ],
  ["missing-packet", { flow: { kind: "workflow", label: "My flow" } }, ["s9>s8"], "flow"],
  ["bad-name", { flow: { kind: "workflow", packet: "Job; evil()" } }, ["s9>s8"], "flow"],
  ["bad-name", { flow: { kind: "workflow", packet: "Job", name: "a = evil()" } }, ["s9>s8"], "flow"],
])("%s is reported alone (case %#)", async (code, changes, links, shape) => {
  const [shapes] = chain(["export function a() {}", "export function b() {}"], "");
  expect(await bench.check({ ...shapes, ...changes }, links)).toMatchObject([{ code, shape }]);
});
