import { expect, test, vi } from "vitest";
import { DiagramStore } from "../../common/diagram/store.ts";
import { applyChanges } from "../../common/edit/changes.ts";
import { fragmentOf, pasteFragment } from "../../common/edit/clipboard.ts";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { keysOf } from "./core/keys.ts";
import { planDiagram } from "./core/plan/plan.ts";
import { fieldChanges } from "./diff/fields.ts";
import { renameClashes } from "./reuse/clashes.ts";
import { reviewPaste } from "./reuse/paste-review.ts";

const bench = new Workbench();
const TYPES = `export interface Job { text: string; count?: number; items: { sku: string }[] }
export function send(to: Date) {}
export function greet(name: string) {}
export function packet() {}
export const plain = 5;
export interface Due { day: Date }
export type Size = "small" | "large";`;

function shapesWith(step) {
  const model = step.kind === "approval" ? undefined : "ollama/test";
  return {
    types: TYPES,
    flow: { kind: "workflow", label: "JobWorkflow" },
    ask: { kind: "llm", in: "flow", start: true, model, code: "Hi", ...step },
  };
}

test.each([
  [{ code: "Hello\n  {{ packet.txet }}" }, { code: "TS2339", line: 2, column: 13, endColumn: 17 }],
  [{ code: "{{#if packet.text}}a\n{{packet.count.x}}{{/if}}" }, { code: "TS18048", line: 2 }],
  [{ code: "a {{text}}" }, { code: "bad-template", column: 3, message: expect.stringContaining("{{packet.text}}") }],
  [{ code: "{{packet.text + process.exit()}}" }, { code: "bad-template" }],
  [{ code: "a\n{{#if packet.text}}b" }, { code: "bad-template", line: 2 }],
  [{ code: "{{/if}}" }, { code: "bad-template" }],
  [{ code: "{{packet.text" }, { code: "bad-template" }],
  [{ code: "{{#each packet.items as it}}\n {{it.skew}}{{/each}}" }, { code: "TS2339", line: 2, column: 7 }],
  [{ code: "{{#each packet.text as letter}}{{letter}}{{/each}}" }, { code: "TS2345" }],
  [{ code: "{{#each packet.items as it}}{{/each}}{{it.sku}}" }, { code: "bad-template", column: 38 }],
  [{ code: "{{#each packet.items}}{{/each}}" }, { code: "bad-template", message: expect.stringContaining("as item") }],
  [{ code: "{{#each packet.items as it}}{{#if it}}{{/each}}{{/if}}" }, { code: "bad-template" }],
  [{ code: "a\n{{ packet.count }}" }, { code: "absent-value", severity: "warning", line: 2, column: 4, endColumn: 16 }],
  [{ schema: "Due" }, { code: "bad-schema", message: expect.stringContaining("type Date") }],
  [{ schema: "Size", into: "count" }, { code: "TS2322" }],
  [{ code: " " }, { code: "bad-template" }],
  [{ system: "{{packet.nope}}" }, { code: "TS2339", message: expect.stringContaining("system prompt") }],
  [
    { kind: "approval", code: "{{packet.nope}}" },
    { code: "TS2339", column: 10 },
  ],
  [{ in: undefined }, { code: "not-a-step", severity: "warning" }],
  [{ model: "gpt-5" }, { code: "bad-model" }],
  [{ model: "openai-compatible/x" }, { code: "bad-model" }],
  [{ baseUrl: "https://me:secret@127.0.0.1/" }, { code: "bad-model" }],
  [{ fallback: "spare" }, { code: "bad-model", message: expect.stringContaining("has a fallback that") }],
  [{ model: "openai/gpt-5-mini" }, { code: "retired-model", severity: "warning" }],
  [{ api: "chat" }, { code: "ignored-field", severity: "warning" }],
  [{ attach: "packet.count" }, { code: "TS2345", message: expect.stringContaining("`attach`") }],
  [{ into: "count" }, { code: "TS2322" }],
  [{ history: "items" }, { code: "TS2322" }],
  [{ schema: "plain" }, { code: "TS2345", message: expect.stringContaining("zod schema") }],
  [{ schema: "a()" }, { code: "bad-name" }],
  [{ tools: ["gret"] }, { code: "unknown-tool", help: 'Did you mean "greet"?' }],
  [{ tools: ["send"] }, { code: "bad-tool", message: expect.stringContaining("type Date") }],
  [{ tools: ["packet"] }, { code: "bad-tool" }],
  [{ tools: ["plain"] }, { code: "bad-tool" }],
  [{ tools: ["std#readTxt"] }, { code: "unknown-tool", help: 'Did you mean "std#readText"?' }],
  [{ tools: ["std#readText"] }, { code: "bad-tool", message: expect.stringContaining("no folder") }],
  [{ tools: [{ use: "greet", folder: "x" }] }, { code: "bad-tool" }],
  [{ tools: ["greet", { use: "greet", confirm: true }] }, { code: "bad-tool" }],
  [{ tools: ["node:path#nope"] }, { code: expect.stringMatching(/^TS/) }],
  [{ tools: ["std#runCommand"] }, { code: "unconfirmed-tool", severity: "warning" }],
  [{ tools: [{ mcp: "http://127.0.0.1/", headers: { Authorization: "x" } }] }, { severity: "warning" }],
  [{ kind: "approval", choices: ["a", "a"] }, { code: "bad-choices" }],
  [{ kind: "approval", choices: ["a"], into: "count" }, { code: "TS2322" }],
])("%j is reported on its step", async (step, expected) => {
  const found = await bench.check(shapesWith(step));
  expect(found).toContainEqual(expect.objectContaining({ shape: "ask", severity: "error", ...expected }));
  expect(found.filter(({ shape }) => shape !== "ask")).toEqual([]);
});

test("named models are saved, checked and pasted with their steps, and one key in a chain is enough", async () => {
  const models = {
    fast: { model: "openai/test", fallback: "local" },
    local: { model: "ollama/test" },
    broken: { model: "fast" },
  };
  const naming = (model) => ({ ...parse(diagramText(shapesWith({ model }))), settings: { models } });
  expect(writeDiagram(naming("fast"))).toContain("\n  fast: { model: openai/test, fallback: local }\n");
  expect(parse(writeDiagram(naming("fast"))).settings).toEqual({ models });
  const saved = writeDiagram(naming("fast"));
  expect(readDiagram(saved.replace("ollama/test", "ollama/test, temprature: 1")).diagnostics).toMatchObject([
    { line: 5, message: expect.stringMatching(/"models.local" must be .* temprature: 1/) },
  ]);
  const { settings } = parse(saved.replace("ollama/test", "ollama/other"));
  expect(fieldChanges({ models }, settings, "it", {}, () => "minor")).toMatchObject([
    { message: "Changed models.local of it from { model: ollama/test } to { model: ollama/other }" },
  ]);
  const faultsOf = async (model) =>
    (await bench.compiler.check(naming(model))).diagnostics.filter(({ severity }) => severity !== "hint");
  expect(await faultsOf("fsat")).toMatchObject([{ code: "bad-model", help: 'Did you mean "fast"?' }]);
  expect(await faultsOf("broken")).toMatchObject([{ message: expect.stringContaining('"broken" of `models`') }]);

  expect((await bench.compiler.check(naming("fast"))).diagnostics).toContainEqual(
    expect.objectContaining({ code: "unused-model", message: expect.stringMatching(/: broken\.$/) }),
  );

  vi.stubEnv("OPENAI_API_KEY", "");
  const lacking = (model) => keysOf(planDiagram(naming(model)).plan).missing.length;
  expect([lacking("fast"), lacking("openai/test")]).toEqual([0, 1]);

  const copied = fragmentOf(new DiagramStore(naming("fast")), { shapes: ["ask"], connectors: [] });
  const own = { model: "ollama/own" };
  const target = new DiagramStore({ ...parse(diagramText({})), settings: { models: { local: own } } });
  target.transact(() => pasteFragment(target, new DiagramStore(copied), { x: 0, y: 0 }, undefined));
  expect(target.settings.models).toEqual({ fast: models.fast, local: own });
});

test("a value is not called absent if it is tested, marked or filled before", async () => {
  const tested = "{{#if packet.count}}{{#each packet.items as it}}{{packet.count}}{{it.sku}}{{/each}}{{/if}}";
  expect(await bench.check(shapesWith({ code: `${tested} {{packet.count?}}` }))).toEqual([]);
  const shapes = {
    ...shapesWith({ code: "{{packet.count}}", start: false, retry: { attempts: 2 } }),
    fill: { in: "flow", into: "count", code: "export default () => 1;" },
  };
  expect(await bench.check(shapes, ["fill>ask"])).toEqual([]);
});

test("an approval that routes only one answer is reported", async () => {
  const shapes = { ...shapesWith({ kind: "approval" }), done: { kind: "end", in: "flow" } };
  expect(await bench.check(shapes, [{ from: "ask", to: "done", when: true }])).toMatchObject([
    { code: "unrouted-value" },
  ]);
});

test.each([
  ["Say {{packet.", {}, ["count", "items", "text"]],
  ["{{#if step.item.s", { forEach: "packet.items", start: false }, ["sku"]],
  ["{{#each packet.items as line}}{{line.", {}, ["sku"]],
  ["{{#each packet.items as line}}{{", {}, ["line", "packet", "step"]],
  ["{{", {}, ["packet", "step"]],
  ["{{packet.text}} packet.", {}, []],
])("completion at the end of %j", async (code, fields, expected) => {
  const diagram = parse(diagramText(shapesWith({ code, ...fields })));
  const found = await bench.compiler.completeInTemplate(diagram, diagram.shapes.get("ask"), {
    line: 1,
    column: code.length + 1,
  });
  expect(found.map(({ text }) => text).sort()).toEqual(expected);
});

test("renaming reaches prompts and tools", async () => {
  const store = new DiagramStore(
    parse(
      diagramText(
        shapesWith({
          code: "{{#if packet.text}}text: {{packet.text}}{{/if}}",
          system: "{{packet.text}}",
          tools: [{ mcp: "x" }, "greet"],
        }),
      ),
    ),
  );
  for (const [line, column, name] of [
    [1, 24, "message"],
    [3, 17, "welcome"],
  ])
    applyChanges(store, await bench.compiler.ask(store, "rename", { shape: "types", line, column, name }));
  expect(store.shape("ask")).toMatchObject({
    code: "{{#if packet.message}}text: {{packet.message}}{{/if}}",
    system: "{{packet.message}}",
    tools: [{ mcp: "x" }, "welcome"],
  });
});

test("only a diagram with a model step carries the SDK, and only its provider", async () => {
  const filesOf = async (step) =>
    [...(await bench.build(shapesWith(step))).files.keys()].filter((name) => !/-[A-Z\d]{8}\.mjs$|\.map$/.test(name));
  expect(await filesOf({ kind: "approval" })).toEqual(["main.mjs"]);
  expect((await filesOf({})).sort()).toEqual([
    expect.stringMatching(/^imports\/ai-\w+\.mjs$/),
    expect.stringMatching(/^imports\/openai-compatible-\w+\.mjs$/),
    "main.mjs",
  ]);
});

test("an approval asks Execute's caller, through calls too, and fails where there is no one", async () => {
  const app = `const job = (): Job => ({ text: "<b>", items: [] });
for (const answer of [true, false]) await Outer.Execute(job(), { approve: ({ step, message }) => (console.log(step, message), answer) });
await Outer.Execute(job()).catch((error) => console.log(error.name));
await Outer.Execute(job(), { approve: () => new Promise(() => setTimeout(() => {}, 200)) }).catch((error) => console.log(error.name));`;
  const say = (word) => ({ in: "flow", code: `export default () => console.log("${word}");` });
  const shapes = {
    ...shapesWith({ kind: "approval", label: "Ask", code: "Send {{packet.text}}?", timeoutMs: 100 }),
    app,
    yes: say("yes"),
    no: say("no"),
    Outer: { kind: "workflow", packet: "Job" },
    call: { kind: "call", in: "Outer", workflow: "JobWorkflow" },
  };
  const links = [
    { from: "ask", to: "yes", when: true },
    { from: "ask", to: "no", when: false },
  ];
  expect(await bench.output(shapes, links)).toEqual([
    "Ask Send <b>?",
    "yes",
    "Ask Send <b>?",
    "no",
    "NoApproverError",
    "TimeoutError",
  ]);
});

test("a pasted model step is offered its tools, and follows a clashing tool's new name", async () => {
  const shapes = shapesWith({ tools: ["greet"] });
  const source = new DiagramStore(parse(diagramText(shapes)));
  const text = writeDiagram(fragmentOf(source, { shapes: ["ask"], connectors: [] }));
  const target = parse(diagramText({ ...shapes, types: "export interface Job {}" }));
  const { diagnostics } = await bench.compiler.check(target);
  expect(reviewPaste(target, ["ask"], diagnostics, { text, source })).toMatchObject({
    missing: ["greet"],
    providers: { text: expect.stringContaining("function greet") },
  });

  const crowded = parse(diagramText({ ...shapes, earlier: "export function greet() {}" }));
  expect(new Map(renameClashes(crowded, ["types", "ask"])).get("ask")).toEqual({ tools: ["greet2"] });
});
