// The kind that CONTRIBUTING.md walks through, added by one line in each of two lists.

import { expect, test, vi } from "vitest";
import { DiagramStore } from "../../common/diagram/store.ts";
import { applyOperations, parseOperation } from "../../common/edit/operations.ts";
import { formatJsonSchema } from "../../common/format/json-schema.ts";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { estimateWidth } from "../../common/geometry/lettering.ts";
import { Scene } from "../../common/geometry/scene.ts";
import { formOf } from "../../common/kinds/form.ts";
import { KIND_TOOLS } from "../../common/kinds/toolbox.ts";
import { sceneToSvg } from "../../common/picture/svg.ts";
import { THEMES } from "../../common/picture/theme.ts";
import { describeDiagram } from "../convert/describe/describe.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { shapeChanges } from "./diff/shapes.ts";
import { jobWorkflow, outputOf, type Steps } from "./testing/job-workflow.ts";

vi.mock(import("../../common/kinds/list.ts"), async (original) => ({
  KINDS: [...(await original()).KINDS, (await import("./testing/wait/kind.ts")).wait],
}));
vi.mock(import("./typescript/kinds/list.ts"), async (original) => ({
  STEP_COMPILERS: [...(await original()).STEP_COMPILERS, (await import("./testing/wait/step.ts")).waitStep],
}));

const bench = new Workbench();

function pausing(fields: object): [Steps, string[]] {
  return [{ a: "", pause: { kind: "wait", ...fields }, b: "packet.log.push(packet.total);" }, ["a>pause", "pause>b"]];
}

const TEXT = diagramText(...jobWorkflow(...pausing({ waitMs: 5 })));

test("it is read, saved, edited and in the published schema", () => {
  expect(readDiagram(TEXT).diagnostics).toEqual([]);
  const store = new DiagramStore(parse(TEXT));
  applyOperations(store, [parseOperation({ op: "set", id: "pause", waitMs: 7 })]);
  expect(writeDiagram(store)).toContain("kind: wait\n    in: flow\n    waitMs: 7\n");
  expect(readDiagram(TEXT.replace('"waitMs":5', '"waitMs":"long"')).diagnostics).toMatchObject([{ code: "bad-file" }]);
  expect(JSON.stringify(formatJsonSchema())).toMatch(/"wait".*"waitMs"/);
});

test("it is checked", async () => {
  const found = await bench.check(...jobWorkflow(...pausing({ system: "Hurry." })));
  expect(found.map(({ code, shape }) => `${code} ${shape}`)).toEqual(["bad-wait pause", "ignored-field pause"]);
  const elsewhere = await bench.check({ loose: { kind: "wait" }, remark: { kind: "note", waitMs: 5 } });
  expect(elsewhere.map(({ code }) => code)).toEqual(["not-a-step", "ignored-field"]);
});

test("it is drawn", () => {
  const scene = new Scene(new DiagramStore(parse(diagramText({ pause: { kind: "wait", waitMs: 5 } }))));
  const { svg } = sceneToSvg(scene, { theme: THEMES.light, measure: estimateWidth }, (src) => src);
  expect(svg).toContain(`fill="${THEMES.light.colours.teal[0]}"`);
  expect(svg.replace(/<[^>]*>/g, "")).toContain("5 ms");
});

test("it is described and compared", () => {
  expect(describeDiagram(parse(TEXT), "text")).toContain('wait "pause" (pause): start: false; waitMs: 5');
  const changes = shapeChanges(parse(diagramText({})), parse(TEXT));
  expect(changes).toContainEqual(expect.objectContaining({ impact: "minor", message: 'Added the wait step "pause"' }));
});

test("it has a tool and a form", () => {
  const tools = KIND_TOOLS.filter(({ section }) => section === "Flow").map(({ name }) => name);
  expect(tools.slice(-2)).toEqual(["Wait", "End"]);
  const rows = formOf(new DiagramStore(parse(TEXT)).shape("pause"), { memberCount: 0, language: "typescript" });
  expect(rows).toMatchObject([{ field: "waitMs", label: "Pause (ms)", control: "number", value: 5, least: 0 }]);
  expect(rows[0]?.faultIn(-1)).toBe("It must be a number of milliseconds, not negative.");
});

test("it runs, with the options of any step", async () => {
  expect(await outputOf(bench, {}, ...pausing({ waitMs: 5, into: "total" }))).toBe("a, b, 5");
  expect(await outputOf(bench, {}, ...pausing({ waitMs: 500, timeoutMs: 1 }))).toMatch(/^a, threw TimeoutError/);
});
