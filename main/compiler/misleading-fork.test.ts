import { expect, test } from "vitest";
import { fixesOf } from "../../common/base/diagnostic.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { applyFix } from "../../common/edit/presets.ts";
import { startNode } from "../testing/processes.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { jobWorkflow } from "./testing/job-workflow.ts";

const bench = new Workbench();

function forkWith(first: object, ...labels: (string | undefined)[]) {
  const arms = ["b", "c"].map((to, index) => ({ from: "a", to, label: labels[index] }));
  const steps = { a: { does: "return packet.n > 0;", ...first }, b: "", c: "", d: "" };
  return new DiagramStore(parse(diagramText(...jobWorkflow(steps, [...arms, "b>d", "c>d"]))));
}

const DIAMOND = { look: "diamond" };
const WORDS = { ...DIAMOND, does: 'return packet.n ? "big" : "small";' };

test.each([
  ["yes and no on a diamond", forkWith(DIAMOND, "yes", "no"), 0, "a, c, d"],
  ["one answer on a box", forkWith({}, "No."), 0, "a, b, d"],
  ["a bare diamond", forkWith(DIAMOND), 0, "a, c, d"],
  ["a bare diamond, the other way round", forkWith(DIAMOND), 1, "a, b, d"],
  ["values as captions", forkWith(WORDS, "big", "small"), 2, "a, c, d"],
  ["a fork that is meant", forkWith(DIAMOND, "yes", "no"), -1, "a, b, c, d"],
])("%s is a misleading fork, which its fix cures", async (_, store, choice, output) => {
  const { diagnostics } = await bench.compiler.check(store);
  expect(diagnostics).toMatchObject([{ code: "misleading-fork", severity: "warning", shape: "a" }]);
  store.transact(() => applyFix(store, fixesOf(diagnostics[0]).at(choice)));
  const built = await bench.compiler.build(store);
  expect(built.diagnostics).toEqual([]);
  expect((await startNode(bench.compiler.stage(built.modules).args).finished).stdout.trim()).toBe(output);
});

test("captions that only describe parallel branches mislead nobody", async () => {
  expect((await bench.compiler.check(forkWith({}, "mail", "invoice"))).diagnostics).toEqual([]);
});
