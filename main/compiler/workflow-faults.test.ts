import { expect, test } from "vitest";
import { diagramText, type Links, parse, Workbench } from "../testing/workbench.ts";
import { jobWorkflow, type Steps } from "./testing/job-workflow.ts";

const bench = new Workbench();
const CHOOSE = 'return packet.n ? "yes" : "no";';
const DIAMOND = ["a>b", "a>c", "b>d", "c>d"];
const ab = (fields: object) => ({ from: "a", to: "b", ...fields });
const ac = (fields: object) => ({ from: "a", to: "c", ...fields });
const [two, three] = [
  { a: "", b: "" },
  { a: "", b: "", c: "" },
];

/** The place is a shape's id, or a connector's. */
test.each<[fault: string, steps: Steps, links: Links, code: string, place: string]>([
  [
    "a step that takes another packet",
    { a: "", b: { code: "export function b(n: number) {}" } },
    ["a>b"],
    "TS2345",
    "b",
  ],
  [
    "a call to a workflow with another packet",
    {
      a: { kind: "call", workflow: "Other" },
      other: { kind: "workflow", in: undefined, name: "Other", packet: "Date" },
    },
    [],
    "TS2740",
    "a",
  ],
  ["a type error in `if`", two, [ab({ if: "packet.nope" })], "TS2339", "a->b"],
  ["an unknown name in `if`", two, [ab({ if: "nope" })], "TS2304", "a->b"],
  ["a type error in `forEach`", { a: { forEach: "packet.nope" } }, [], "TS2339", "a"],
  ["a `forEach` over a number", { a: { forEach: "packet.n" } }, [], "TS2345", "a"],
  [
    "items of another type",
    { a: { forEach: "[1]", code: "export function a(p: Job, s: StepContext<string>) {}" } },
    [],
    "TS2345",
    "a",
  ],
  ["`into` a field that is not there", { a: { does: "return 1;", into: "nope" } }, [], "TS2339", "a"],
  ["`into` a field of another type", { a: { does: 'return "x";', into: "n" } }, [], "TS2322", "a"],
  ["a value that the step cannot return", { ...three, a: CHOOSE }, [ab({ when: "maybe" }), "a>c"], "TS2367", "a->b"],
  [
    "such a value among others",
    { ...three, a: CHOOSE },
    [ab({ when: ["yes", "no"] }), ac({ when: "maybe" })],
    "impossible-value",
    "a->c",
  ],
  [
    "such a value after all the others",
    { ...three, a: CHOOSE },
    [ab({ when: ["yes", "no", "zzz"] }), "a>c"],
    "impossible-value",
    "a->b",
  ],
  ["`when` after a step that returns nothing", three, [ab({ when: true }), "a>c"], "TS2367", "a->b"],
  [
    "null from a step that never returns it",
    { ...three, a: CHOOSE },
    [ab({ when: null }), "a>c"],
    "impossible-value",
    "a->b",
  ],
  ["a value without a route", { ...two, a: CHOOSE }, [ab({ when: "yes" })], "unrouted-value", "a"],
  [
    "an awaited value without a route",
    { ...two, a: "await tick(); return packet.n > 0;" },
    [ab({ when: true })],
    "unrouted-value",
    "a",
  ],
  [
    "two routes for a value",
    { ...three, a: "return packet.n;" },
    [ab({ when: [1, 2] }), ac({ when: 2 })],
    "ambiguous-route",
    "a->c",
  ],
  [
    "two routes for an error",
    three,
    [ab({ onError: "RangeError" }), ac({ onError: "RangeError" })],
    "ambiguous-route",
    "a->c",
  ],
  ["a step that never runs", three, ["a>b", "c>b"], "unreachable-step", "c"],
  ["a loop with no way out", two, ["a>b", "b>b"], "endless-loop", "b"],
  ["branches that never meet", three, ["a>b", "a>c"], "parallel-join", "a"],
  [
    "an error route that leaves its branch",
    { ...three, d: "", e: "" },
    [...DIAMOND, { from: "b", to: "e", onError: true }],
    "parallel-join",
    "a",
  ],
  [
    "a branch that leads back to the fork",
    { ...three, d: "" },
    [...DIAMOND, { from: "b", to: "a", if: "packet.n" }],
    "parallel-join",
    "a",
  ],
  ["a call to no workflow", { a: { kind: "call", workflow: "JobWorkflw" } }, [], "unknown-workflow", "a"],
  ["an `if` that is no expression", two, [ab({ if: "1) evil(); if (1" })], "bad-expression", "a->b"],
  ["a `forEach` that is no expression", { a: { forEach: "[1] // all" } }, [], "bad-expression", "a"],
  ["an `errorMatch` that is no pattern", two, [ab({ onError: true, errorMatch: "(" })], "bad-expression", "a->b"],
  [
    "two branches that write one field",
    { a: "", b: "packet.n++;", c: { does: "return 1;", into: "n" }, d: "" },
    DIAMOND,
    "parallel-write",
    "c",
  ],
])("%s is reported alone, where it is", async (_, steps, links, code, place) => {
  const diagram = parse(diagramText(...jobWorkflow(steps, links, "")));
  const { diagnostics } = await bench.compiler.check(diagram);
  const severity = code === "parallel-write" ? "warning" : "error";
  expect(diagnostics).toMatchObject([{ code, severity }]);
  expect(diagnostics[0]?.connector ?? diagnostics[0]?.shape).toBe(place);
  expect((await bench.compiler.analyse(diagram, { traced: true })).diagnostics).toEqual(diagnostics);
});
