import { expect, test } from "vitest";
import { Workbench } from "../testing/workbench.ts";
import { outputOf, SHOW } from "./testing/job-workflow.ts";

const bench = new Workbench();

test.each([
  ["b", "b, d, e"],
  ["d", "d, e"],
  ["z", ""],
])("a run can start at step %s", async (startAt, log) => {
  const steps = { a: { does: "return 1;", into: "total" }, b: "", c: "", d: "", e: "", z: { kind: "end" } };
  const links = ["a>b", "a>c", "b>d", "c>d", { from: "d", to: "e", if: "packet.n < 1" }, "e>z"];
  expect(await outputOf(bench, { traced: true, startAt }, steps, links)).toBe(log);
});

test("a run can start after the step that fills a field", async () => {
  const steps = { a: { does: "return 1;", into: "total" }, b: "", c: "" };
  const links = ["a>b", { from: "b", to: "c", if: "packet.total > 1" }];
  const app = "await show((job) => JobWorkflow.Execute({ ...job, total: 2 }));";
  expect(await outputOf(bench, { startAt: "b" }, steps, links, app)).toBe("b, c");
});

test("an observer sees runs, steps, attempts and connectors, until it stops", async () => {
  const steps = { a: { does: "throw 1;", retry: { attempts: 2 } }, b: { kind: "workflow" }, x: { in: "b" } };
  const app = `const stop = observeWorkflows((event) => {
    const { type, run, shape, connector, failed, attempts, parent } = event as Record<string, any>;
    console.log(...[run, type, shape, connector, failed, attempts, parent?.visit].filter((part) => part !== undefined));
  }); ${SHOW} stop(); ${SHOW}`;
  expect((await outputOf(bench, {}, steps, [{ from: "a", to: "b", onError: true }], app)).split("\n")).toEqual([
    ...["1 run-start flow", "1 step-start a", "1 attempt-failed a", "1 attempt-failed a", "1 step-end a true 2"],
    ...["1 connector a->b", "1 step-start b", "2 run-start b 2", "2 step-start x", "2 step-end x false 1"],
    ...["2 run-end false", "1 step-end b false 1", "1 run-end false", "a, a, x", "a, a, x"],
  ]);
});

test("an observer that throws or rejects is reported once, and the run goes on", async () => {
  const app = `observeWorkflows(() => { throw "x"; }); observeWorkflows(async () => { throw "y"; }); ${SHOW}`;
  expect(await outputOf(bench, {}, { a: "", b: "" }, ["a>b"], app)).toBe(
    "a, b\nA workflow observer failed: x\nA workflow observer failed: y",
  );
});
