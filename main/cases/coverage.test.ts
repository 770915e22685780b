import { expect, test } from "vitest";
import type { CaseStep } from "../../common/cases/case.ts";
import { diagramText, parse } from "../testing/workbench.ts";
import { coverageOf } from "./coverage.ts";

const step = { in: "flow", code: "export default function run() {}" };
const diagram = parse(
  diagramText({ flow: { kind: "workflow" }, pay: step, log: step, done: { kind: "end", in: "flow" } }, [
    "pay>log",
    { from: "pay", to: "log", onError: true },
    "log>done",
  ]),
);

function missedBy(...steps: CaseStep[]) {
  const { missedSteps, missedRoutes } = coverageOf(diagram, [{ workflow: "flow", steps }]);
  const routes = missedRoutes.map((id) => diagram.connectors.get(id));
  return [...missedSteps.toSorted(), ...routes.map((route) => (route?.onError ? "error" : route?.from)).sort()];
}

test("coverage tells an error route from its twin, and counts ends and nested runs", () => {
  const [paid, logged] = [
    { step: "pay", next: ["log"] },
    { step: "log", next: ["done"] },
  ];
  expect(missedBy()).toEqual(["done", "log", "pay", "error", "log", "pay"]);
  expect(missedBy(paid, logged)).toEqual(["error"]);
  const failed = { ...paid, threw: { name: "Error", message: "No" } };
  expect(missedBy(failed, logged)).toEqual(["pay"]);
  expect(missedBy(paid, { ...logged, runs: [{ workflow: "flow", steps: [failed] }] })).toEqual([]);
});
