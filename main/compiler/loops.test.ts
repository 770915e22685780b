import { expect, test } from "vitest";
import { startNode } from "../testing/processes.ts";
import { diagramText, type Links, parse, Workbench } from "../testing/workbench.ts";
import { jobWorkflow, outputOf, type Steps } from "./testing/job-workflow.ts";

const bench = new Workbench();
const nested = { outer: "", inner: "", after: "" };

test.each<[string, Steps, Links, string]>([
  [
    "counts per run by default",
    nested,
    ["outer>inner", { from: "inner", to: "inner", max: 1 }, "inner>after", { from: "after", to: "outer", max: 1 }],
    "outer, inner, inner, after, outer, inner, after",
  ],
  [
    "starts over each time its loop is entered",
    nested,
    [
      "outer>inner",
      { from: "inner", to: "inner", max: 1, maxPer: "entry" },
      "inner>after",
      { from: "after", to: "outer", max: 1, maxPer: "entry" },
    ],
    "outer, inner, inner, after, outer, inner, inner, after",
  ],
  [
    "starts over where two loops share their first step, and the count is not on the way back",
    { review: "", fix: "", after: "" },
    [
      { from: "review", to: "fix", max: 1, maxPer: "entry" },
      "fix>review",
      "review>after",
      { from: "after", to: "review", max: 1 },
    ],
    "review, fix, review, after, review, fix, review, after",
  ],
  [
    "starts over on an error route",
    { outer: "", inner: "if (++packet.n % 2) throw new Error();", after: "" },
    [
      "outer>inner",
      { from: "inner", to: "inner", onError: true, max: 1, maxPer: "entry" },
      "inner>after",
      { from: "after", to: "outer", max: 1 },
    ],
    "outer, inner, inner, after, outer, inner, inner, after",
  ],
])("`max` %s", async (_, steps, links, expected) => {
  expect(await outputOf(bench, {}, steps, links)).toBe(expected);
});

const polling = { poll: "return ++packet.n > 9;", done: { kind: "end" } };
const leave = { from: "poll", to: "done", when: true };
const again = { from: "poll", to: "poll", max: 2 };

test.each<[string, Links, boolean]>([
  ["a value's only route", [leave, { ...again, when: false }], true],
  ["the plain route", [leave, again], true],
  ["a condition", [leave, { ...again, if: "packet.n" }], true],
  ["a route with a plain one behind it", [leave, { ...again, when: false }, "poll>done"], false],
  ["a route with another for its value", [leave, { ...again, when: false }, { ...leave, when: false }], false],
  ["a condition with a route for every value", [leave, { ...again, if: "packet.n" }, { ...leave, when: false }], false],
  ["an error route", ["poll>done", { ...again, onError: true }], false],
])("loop-runs-out is right about `max` on %s", async (_, links, warns) => {
  const fix = { action: "connect", from: "poll", to: "done" };
  expect(await bench.check(...jobWorkflow(polling, links))).toMatchObject(
    warns ? [{ code: "loop-runs-out", severity: "warning", shape: "poll", fix }] : [],
  );
});

test("the error of a run that has used up a `max` says so", async () => {
  const { modules } = await bench.compiler.build(parse(diagramText(...jobWorkflow(polling, [leave, again]))));
  const { stdout } = await startNode(modules ? bench.compiler.stage(modules).args : ["-e", ""]).finished;
  expect(stdout).toContain('no connector matches. The max of 2 is used up on the connector to "poll".');
});
