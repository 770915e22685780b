import { expect, test } from "vitest";
import { groupBy } from "../base/graph.ts";
import { storeOf } from "../diagram/testing/stores.ts";
import { updateConnector } from "../edit/connectors.ts";
import { badgesOf, captionOf, estimateWidth } from "../geometry/lettering.ts";
import { localBox } from "../geometry/placement.ts";
import { svgOf } from "../geometry/testing/drawn.ts";
import { gistOf } from "./code-gist.ts";
import { previewMarks } from "./code-preview.ts";
import { contextOf } from "./context.ts";
import { detailAt } from "./detail.ts";
import { shapeMarks } from "./shape-marks.ts";
import { THEMES } from "./theme.ts";

function workflow(links, fields = {}) {
  const steps = [..."abcd"].map((id, index) => [
    id,
    { in: "flow", at: [40 + index * 300, 80, 176, 80], ...fields[id] },
  ]);
  return storeOf({ flow: { kind: "workflow", at: [0, 0, 1300, 400] }, ...Object.fromEntries(steps) }, links);
}
const badges = (store) =>
  [..."abcd"].map((id) =>
    badgesOf(store, store.shape(id), localBox(store.shape(id)))
      .map(({ text }) => text)
      .join(),
  );
const conditions = (store) => [...store.connectors.values()].map((connector) => captionOf(store, connector)?.condition);

test("a fork, its join and the first step are marked, until a condition makes a decision of it", () => {
  const store = workflow(["a>b", "a>c", "b>d", "c>d"]);
  expect(badges(store)).toEqual(["start,parallel", "", "", "join"]);
  expect(svgOf(store).match(/stroke-width="3.5"/g)).toHaveLength(4);
  store.transact(() => updateConnector(store, "a->b", { when: true }));
  expect(badges(store)).toEqual(["start", "", "", ""]);
  expect(conditions(store)).toEqual(["yes", "else", undefined, undefined]);
});

test("a counted way back is a loop and not a fork, and an error route leaves no else", () => {
  const store = workflow(["a>b", { from: "b", to: "a", max: 2 }, "b>c", { from: "a", to: "d", onError: true }], {
    a: { start: true, forEach: "packet.files", retry: { attempts: 3 }, timeoutMs: 500 },
  });
  expect(badges(store)).toEqual(["start,each of files,retry ×3,≤ 500 ms", "", "", ""]);
  expect(conditions(store)).toEqual([undefined, "max 2", "else", "on error"]);
});

test("a fork that cannot be joined is still drawn as one", () => {
  expect(badges(workflow(["a>b", "a>c", "b>d", "d>b"]))).toEqual(["start,parallel", "", "", ""]);
});

test("a caption is set in italics, and a condition is not", () => {
  const svg = svgOf(
    workflow([
      { from: "a", to: "b", label: "yes" },
      { from: "b", to: "c", when: false },
    ]),
  );
  expect(svg).toMatch(/font-style="italic"[^>]*>yes</);
  expect(svg).toMatch(/font-weight="600" text-anchor="middle"[^>]*>no</);
});

test("a right-to-left label has that direction on every line, and starts at the right", () => {
  const svg = svgOf(workflow([], { a: { label: "שלח\nPDF ללקוח!" } }));
  expect(svg).toMatch(/text-anchor="end"[^>]*>\u202bPDF ללקוח!\u202c</);
});

test.each([0.7, 0.5, 0.35])("at a zoom of %d a title is whole, and legible", (zoom) => {
  const store = workflow([], { a: { label: "Send the invoice" } });
  const shape = store.shape("a");
  const marks = shapeMarks(shape, contextOf(store, shape, detailAt(zoom)), {
    theme: THEMES.light,
    measure: estimateWidth,
  });
  const lines = marks.filter(({ type }) => type === "text");
  expect(lines.map(({ text }) => text).join(" ")).toBe("Send the invoice");
  expect(lines[0].font.size * zoom).toBeGreaterThan(10);
});

test.each([
  [
    "/**\n * Ships it,\n * today.\n * @param p x\n */\nexport function ship(p: A) {\n  send(p);\n}",
    "Ships it, today.",
    ["send(p);"],
  ],
  [
    'import a from "a";\nconst N = 1;\n// Counts.\nexport async function f({ n }: A): Promise<{ a: 1 }> { return "}"; }',
    "Counts.",
    ['return "}"; '],
  ],
  ["export const isBig = (p: A): boolean => p.n > 5;\n", "", ["p.n > 5"]],
  ["export default (p: A) => {\n  if (p.n) {\n    p.n--;\n  }\n};", "", ["if (p.n) {", "  p.n--;", "}"]],
  ["public class Up\n{\n  public static void Run(Name p)\n  {\n    p.N++;\n  }\n}", "", ["p.N++;"]],
  ["export function half(p: A", "", ["export function half(p: A"]],
])("a step's preview shows its comment and its body: %j", (code, summary, lines) => {
  expect(gistOf(code, true)).toEqual({ summary, lines });
});

test("a preview breaks a long line only into rows that no other line needs", () => {
  const rows = (code: string, height: number) => {
    const kit = { theme: THEMES.light, measure: estimateWidth };
    const marks = previewMarks(code, { x: 0, y: 0, width: 110, height }, "source", false, kit);
    return [...groupBy(marks, ({ y }) => y).values()].map((row) => row.map(({ text }) => text).join(""));
  };
  const code = 'say("one two three four");\nstop();';
  expect(rows(code, 42)).toEqual(['say("one two', '  three four");', "stop();"]);
  expect(rows(code, 28)).toEqual(['say("one two thre…', "stop();"]);
});
