import { expect, test } from "vitest";
import type { ConnectorFields, ShapeFields } from "../../../common/diagram/schema.ts";
import { storeOf } from "../../../common/diagram/testing/stores.ts";
import { describeDiagram } from "./describe.ts";
import type { Description } from "./description.ts";

function workflow(links: ConnectorFields[], extra: Record<string, ShapeFields> = {}) {
  const ids = links.flatMap(({ from, to }) => [String(from), String(to)]);
  const steps = ids.map((id) => [id, { in: "w", start: id === ids[0] || undefined, ...extra[id] }]);
  return storeOf({ w: { kind: "workflow", label: "JobWorkflow" }, ...Object.fromEntries(steps) }, links);
}

const json = (diagram: Parameters<typeof describeDiagram>[0]): Description =>
  JSON.parse(describeDiagram(diagram, "json"));

test("paths follow routes, loops, forks and error routes, through steps of any kind", () => {
  const diagram = workflow(
    [
      { from: "draft", to: "review" },
      { from: "review", to: "draft", when: false, max: 3 },
      { from: "review", to: "mail" },
      { from: "review", to: "post" },
      { from: "mail", to: "done" },
      { from: "post", to: "done" },
      { from: "draft", to: "done", onError: "TimeoutError" },
    ],
    {
      draft: { kind: "llm", into: "text" },
      review: { kind: "approval", label: "Re\nview\u001b" },
      done: { kind: "end" },
    },
  );
  const { workflows, shapes } = json(diagram);
  expect(workflows[0]).toMatchObject({
    name: "JobWorkflow",
    packet: "Job",
    start: "draft",
    forks: [{ after: "review", branches: ["mail", "post"], join: "done" }],
    pathsCut: false,
    paths: [
      { steps: ["draft", "review"], turns: [{ from: "review", to: "draft", when: false, max: 3 }], loopsTo: "draft" },
      { steps: ["draft", "review", "mail", "done"], turns: [{ parallel: true }] },
      { steps: ["draft", "review", "post", "done"], turns: [{ parallel: true }] },
      { steps: ["draft", "done"], turns: [{ onError: "TimeoutError" }] },
    ],
  });
  expect(shapes.find(({ id }) => id === "draft")).toMatchObject({ kind: "llm", options: { into: "text" } });
  const text = describeDiagram(diagram, "text");
  expect(text).toContain("  1. draft -> Re view  -[no · max 3]-> back to draft\n");
  expect(text).not.toContain("\u001b");
});

test("paths are cut where there are too many, and a long chain is one path", () => {
  const decisions = Array.from({ length: 40 }, (_, n) =>
    [true, false].map((when) => ({ from: `s${n}`, to: `s${n + 1}`, when })),
  );
  expect(json(workflow(decisions.flat())).workflows[0]).toMatchObject({ paths: { length: 100 }, pathsCut: true });
  expect(describeDiagram(workflow(decisions.flat()), "text")).toContain("There are more paths than these 100.");
  const chain = workflow(Array.from({ length: 5000 }, (_, n) => ({ from: `s${n}`, to: `s${n + 1}` })));
  expect(json(chain).workflows[0]).toMatchObject({ paths: [{ steps: { length: 5001 } }], pathsCut: false });
});

test("a faulty graph is described with its problem", () => {
  const { workflows, diagnostics } = json(workflow([{ from: "a", to: "a" }]));
  expect([workflows[0]?.paths, diagnostics.map(({ code }) => code)]).toEqual([[], ["endless-loop"]]);
});
