import fc from "fast-check";
import { expect, test } from "vitest";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { connectorFields } from "../../../common/diagram/schema.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { applyFix } from "../../../common/edit/presets.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { estimateWidth } from "../../../common/geometry/lettering.ts";
import { Scene } from "../../../common/geometry/scene.ts";
import { KIND_NAMES, shapeFields } from "../../../common/kinds/shape.ts";
import { holdsCode, isTrigger } from "../../../common/kinds/traits.ts";
import { sceneToSvg } from "../../../common/picture/svg.ts";
import { THEMES } from "../../../common/picture/theme.ts";
import { diagramText, type Links, parse, type Shapes, Workbench } from "../../testing/workbench.ts";
import { linkAlone } from "../reuse/link-alone.ts";
import { outlineOf } from "../typescript/service/outline.ts";
import { findIgnored } from "./ignored.ts";
import { planDiagram } from "./plan/plan.ts";
import { checkByKind } from "./shape-checks.ts";

type Fields = Record<string, unknown>;

const STEP = "export default function (job: Job) {}";
const FLOW: Shapes = {
  app: "export interface Job { n: number }\nexport function tool() {}",
  flow: { kind: "workflow", label: "JobWorkflow" },
  other: { kind: "workflow", label: "OtherWorkflow", packet: "Job" },
  first: { in: "flow", code: STEP },
};

function ignoredIn(diagram: Diagram): Diagnostic[] {
  return findIgnored(diagram, planDiagram(diagram).plan);
}

test("check warns of each field that has no effect, saving keeps it, and its fix removes it", async () => {
  const shapes: Shapes = {
    ...FLOW,
    flow: { kind: "workflow", label: "JobWorkflow", timeoutMs: 50, code: "console.log(1)" },
    first: { in: "flow", code: STEP, retry: { attempts: 2, backoff: "exponential" }, fill: "reddish" },
    remark: { kind: "note", tools: ["tool"], start: false },
  };
  const links: Links = [{ from: "app", to: "flow", when: false }];
  const found = await new Workbench().check(shapes, links);
  expect(found.map(({ code, severity, message }) => `${severity} ${code} ${message}`)).toEqual(
    [
      'The connector from "app" to "JobWorkflow" has `when`, which has no effect unless the connector is an arrow between two steps of one workflow.',
      '"first" has `fill`, which has no effect unless it is a colour\'s name, such as blue, or hexadecimal, such as #2560d8.',
      '"first" has `retry.backoff`, which has no effect without `delayMs`.',
      '"JobWorkflow" has `timeoutMs`, which has no effect on a shape that is not a step of a workflow.',
      '"JobWorkflow" has `code`, which has no effect on a shape of the kind workflow.',
      '"remark" has `tools`, which has no effect on a shape of the kind note.',
    ].map((message) => `warning ignored-field ${message}`),
  );
  const store = new DiagramStore(parse(diagramText(shapes, links)));
  expect(ignoredIn(parse(writeDiagram(store)))).toHaveLength(6);
  for (const { fix } of found) if (fix) store.transact(() => applyFix(store, fix));
  expect(ignoredIn(store)).toEqual([]);
  expect(store.shape("first")).toEqual({ id: "first", kind: "code", in: "flow", code: STEP, retry: { attempts: 2 } });
});

test.each([
  ["done>first", 'a run finishes at "done"'],
  ["first>far", "its ends are in different workflows"],
])("the arrow %s is never taken", (link, reason) => {
  const shapes: Shapes = { ...FLOW, done: { kind: "end", in: "flow" }, far: { in: "other", code: STEP } };
  const diagram = parse(diagramText(shapes, ["first>done", "first>app", link]));
  const [found, ...more] = ignoredIn(diagram);
  expect([found?.code, found?.message, more]).toEqual(["ignored-connector", expect.stringContaining(reason), []]);
  for (const fix of [found?.fix ?? [], found?.otherFixes ?? []].flat()) {
    const store = new DiagramStore(diagram);
    store.transact(() => applyFix(store, fix));
    expect(ignoredIn(store)).toEqual([]);
  }
});

/** Fields that are seen in the picture. The others must change the program. */
const DRAWN_ON_SHAPES: Fields = {
  label: "Named",
  at: [40, 300, 200, 96],
  z: 5,
  look: "ellipse",
  fill: "red",
  stroke: "green",
  textColor: "#123456",
  textSize: 9,
  collapsed: true,
  source: "other.shapes",
  files: ["src/**"],
  src: "data:image/png;base64,AAAA",
};
const ON_SHAPES: Fields = {
  ...DRAWN_ON_SHAPES,
  name: "Renamed",
  packet: "Parcel",
  description: "Weighs a parcel.",
  workflow: "OtherWorkflow",
  use: "String",
  with: { n: 1 },
  start: true,
  retry: { attempts: 3 },
  timeoutMs: 50,
  forEach: "[1, 2]",
  concurrency: 2,
  into: "n",
  model: "openai/gpt",
  baseUrl: "http://127.0.0.1:1/v1",
  system: "Be brief.",
  temperature: 1,
  maxTokens: 9,
  api: "responses",
  fallback: "ollama/other",
  attach: "packet.photo",
  topP: 0.5,
  topK: 3,
  presencePenalty: 1,
  frequencyPenalty: 1,
  seed: 7,
  stop: ["END"],
  reasoning: "low",
  providerOptions: { user: "me" },
  summarize: true,
  tokenBudget: 500,
  schema: "tool",
  history: "chat",
  historyWindow: 4,
  tools: ["tool"],
  maxSteps: 2,
  answer: "text",
  choices: ["a", "b"],
  http: "POST /jobs",
  public: true,
  cron: "0 4 * * *",
  timeZone: "Asia/Tokyo",
  overlap: true,
  watch: "inbox/*",
  settleMs: 50,
  code: "export default function other(job: Job) { return 1; }",
};
const ON_CONNECTORS: Fields = { when: 3, if: "packet.n > 1", max: 2, onError: true, errorMatch: "late" };
/** What a kind needs before its other fields can count. */
const NEEDED: Record<string, Fields> = {
  code: { code: STEP },
  image: { label: "logo.png" },
  call: { workflow: "JobWorkflow" },
  function: { use: "tool" },
  trigger: { http: "GET /jobs" },
  llm: { model: "openai/other", code: "Hello" },
};

function programOf(diagram: Diagram): string {
  const linked = linkAlone(diagram);
  const { modules, plan } = linked;
  const faults = [
    ...planDiagram(diagram).diagnostics,
    ...checkByKind(plan).filter(({ code }) => code === "bad-trigger"),
  ].map(({ code }) => code);
  const assets = plan.assets.map(({ path, shape }) => [path, shape.kind === "file" && shape.code]);
  return JSON.stringify([
    [...modules.values()].flat().map(({ body }) => body),
    assets,
    faults,
    outlineOf(linked, new Map()),
  ]);
}

function pictureOf(diagram: Diagram): string {
  const scene = new Scene(new DiagramStore(diagram));
  return sceneToSvg(scene, { theme: THEMES.light, measure: estimateWidth }, (src) => src).svg;
}

function isReported(diagram: Diagram, field: string): boolean {
  const isLoose = planDiagram(diagram).diagnostics.some(({ code }) => ["not-a-step", "trigger-target"].includes(code));
  return isLoose || ignoredIn(diagram).some(({ message }) => message.includes(`has \`${field}\``));
}

function someOf(fields: Fields): fc.Arbitrary<Fields> {
  return fc.subarray(Object.entries(fields), { maxLength: 3 }).map(Object.fromEntries);
}

test("a new field gets a value to try, or is named here", () => {
  const untried = (all: object, tried: Fields): string[] => Object.keys(all).filter((field) => !(field in tried));
  expect(untried(shapeFields.shape, ON_SHAPES)).toEqual(["kind", "in", "file", "language", "data", "conflicts"]);
  expect(untried(connectorFields.shape, ON_CONNECTORS).join(" ")).toBe(
    "from to label order maxPer arrow caps route fromSide toSide via labelAt stroke data conflicts",
  );
});

test.each(KIND_NAMES)("on a shape of the kind %s, `file` is reported unless the shape holds code", (kind) => {
  const diagram = parse(diagramText({ ...FLOW, it: { kind, ...NEEDED[kind], code: undefined, file: "it.ts" } }));
  const isIgnored = ignoredIn(diagram).some(({ message }) => message.includes("has `file`"));
  expect(isIgnored).toBe(!holdsCode(diagram.shapes.get("it")));
});

test.each(KIND_NAMES)("on a shape of the kind %s, each field has an effect or is reported", (kind) => {
  const { source: _, src: __, label: ___, ...company } = ON_SHAPES;
  const holds = (others: Fields, inChain: boolean): void => {
    const diagramWith = (fields: Fields): Diagram => {
      const shape = { kind, in: inChain ? "flow" : undefined, ...NEEDED[kind], ...fields };
      return parse(
        diagramText(
          { ...FLOW, it: shape as Shapes[string], over: { kind: "note", in: shape.in, z: 1 } },
          inChain ? [isTrigger({ kind }) ? "it>first" : "first>it"] : [],
        ),
      );
    };
    for (const [field, value] of Object.entries(ON_SHAPES)) {
      const { [field]: _own, ...rest } = others;
      const [without, having] = [diagramWith(rest), diagramWith({ ...rest, [field]: value })];
      const outcome = field in DRAWN_ON_SHAPES ? pictureOf : programOf;
      // A trigger with two ways to fire is refused, whatever else it has.
      if (isTrigger({ kind }) && programOf(without).includes("bad-trigger")) continue;
      const hasEffect = outcome(without) !== outcome(having);
      expect(hasEffect || isReported(having, field), `${field} is ignored in silence`).toBe(true);
      // Some are in the code, but never applied: an end's options make `Execute` async, and two limit what is not there.
      const isInCode = kind === "end" || (kind === "llm" && ["historyWindow", "maxSteps"].includes(field));
      if (ignoredIn(having).length > ignoredIn(without).length && isReported(having, field) && !isInCode)
        expect(programOf(having), `${field} is reported, but has an effect`).toBe(programOf(without));
    }
  };
  const examples: [Fields, boolean][] = [
    [{}, true],
    [{}, false],
  ];
  const meaningful = Object.fromEntries(Object.entries(company).filter(([field]) => !(field in DRAWN_ON_SHAPES)));
  fc.assert(fc.property(someOf(meaningful), fc.boolean(), holds), { seed: 14, numRuns: 4, examples });
});

test("on a connector, a condition has an effect exactly when it is not reported", () => {
  const shapes: Shapes = {
    ...FLOW,
    next: { in: "flow", code: STEP },
    lib: { kind: "assembly" },
    remark: { kind: "note" },
  };
  const holds = (to: string, others: Fields, [field, value]: [string, unknown]): void => {
    const diagramWith = (fields: Fields): Diagram =>
      parse(diagramText(shapes, [{ from: "first", to, ...fields }, ...(to === "next" ? [] : ["first>next"])]));
    const [without, having] = [
      diagramWith({ ...others, [field]: undefined }),
      diagramWith({ ...others, [field]: value }),
    ];
    expect(programOf(without) === programOf(having)).toBe(isReported(having, field));
  };
  const ends = fc.constantFrom("next", "next", "next", "app", "lib", "remark");
  const fields = fc.constantFrom(...Object.entries(ON_CONNECTORS));
  fc.assert(fc.property(ends, someOf(ON_CONNECTORS), fields, holds), { seed: 14, numRuns: 120 });
});

test("a token budget is reported in a C# diagram", () => {
  const diagram = parse("shapewright: 1\nlanguage: csharp\nshapes:\n  flow: { kind: workflow, tokenBudget: 9 }");
  expect(ignoredIn(diagram).map(({ message }) => message)).toEqual([
    '"flow" has `tokenBudget`, which has no effect in a C# diagram, which has no model steps.',
  ]);
});
