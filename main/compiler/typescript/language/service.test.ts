import childProcess from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { positionAt } from "../../../../common/base/text.ts";
import { DiagramStore } from "../../../../common/diagram/store.ts";
import { applyChanges } from "../../../../common/edit/changes.ts";
import { writeFiles } from "../../../testing/scratch.ts";
import { diagramText, parse, Workbench } from "../../../testing/workbench.ts";

const bench = new Workbench();

/** Asks at the `‸` in the code of the shape `app`. */
async function ask(question, shapes, links = [], more = {}) {
  const at = { shape: "app", ...positionAt(shapes.app, shapes.app.indexOf("‸")), ...more };
  const store = new DiagramStore(parse(diagramText({ ...shapes, app: shapes.app.replace("‸", "") }, links)));
  return { store, answer: await bench.compiler.ask(store, question, at) };
}

const LIB = {
  lib: { kind: "assembly" },
  tools: {
    in: "lib",
    code: "/** Adds. */\nexport function addUp(a: number, b: number) { return a + b; }\nexport interface Pair { left: number }\nconst hidden = 1;",
  },
};
const FLOW = {
  order: "export interface Order { total: number }",
  flow: { kind: "workflow", label: "OrderWorkflow" },
  step: { in: "flow", code: "export function price(packet: Order) { packet.total = 2; }" },
};

async function offered(app, links) {
  const { answer } = await ask("complete", { ...LIB, app }, links);
  return answer.map(({ label }) => label).filter((label) => ["addUp", "Pair", "hidden", "left"].includes(label));
}

test("completion offers exactly what the arrows make visible, where it can stand", async () => {
  expect(await offered("ad‸", [])).toEqual([]);
  expect(await offered("ad‸", ["app>lib"])).toEqual(["addUp"]);
  expect(await offered("let a: P‸", ["app>lib"])).toEqual(["Pair"]);
  expect(await offered("function f(pair: Pair) { pair.‸ }", ["app>lib"])).toEqual(["left"]);
});

test("an import's path is completed from the diagram's folder, without the sources that are generated", async () => {
  writeFiles(bench.folder, { "steps.ts": "export {};", "src/stock.ts": "export {};" });
  const paths = async (start) =>
    (await ask("complete", { ...FLOW, app: `import "${start}‸";` })).answer.map(({ text }) => text).sort();
  expect(await paths("./")).toEqual(["src", "steps"]);
  expect(await paths("./src/")).toEqual(["stock"]);
});

test("hover, signature help, definitions and references cross shapes", async () => {
  const answer = async (question, app) => (await ask(question, { ...LIB, app }, ["app>lib"])).answer;
  expect(await answer("hover", "add‸Up(1, 2);")).toMatch(/addUp\(a: number, b: number\): number.*Adds\./s);
  expect(await answer("signature", "addUp(1, ‸);")).toMatchObject({
    activeParameter: 1,
    signatures: [{ parameters: [{ label: "a: number" }, { label: "b: number" }] }],
  });
  expect(await answer("definition", "add‸Up(1, 2);")).toMatchObject([{ shape: "tools", line: 2, column: 17 }]);
  expect(await answer("definition", "console.l‸og(1);")).toMatchObject([
    { path: expect.stringContaining("console.d.ts") },
  ]);
  expect(await answer("definition", "par‸seInt('1');")).toMatchObject([
    { text: expect.stringContaining("declare function parseInt") },
  ]);
  expect((await answer("references", "add‸Up(1, 2);")).map(({ shape }) => shape).sort()).toEqual(["app", "tools"]);
  expect(await answer("relatives", "‸addUp(1,2)")).toEqual({ uses: ["tools"], usedBy: [] });
});

async function renamed(shapes, name, links = []) {
  const { store, answer } = await ask("rename", shapes, links, { name });
  applyChanges(store, answer);
  await bench.buildDiagram(store);
  return store;
}

test("a rename reaches every shape, and keeps a shorthand's key", async () => {
  const store = await renamed({ ...LIB, app: "console.log({ addUp }, add‸Up(1, 2));" }, "sum", ["app>lib"]);
  expect(store.shape("app").code).toBe("console.log({ addUp: sum }, sum(1, 2));");
  expect(store.shape("tools").code).toContain("export function sum(");
});

test("a rename reaches a workflow's name and its packet type", async () => {
  const named = await renamed({ ...FLOW, app: "Order‸Workflow.Execute({ total: 1 });" }, "Checkout");
  expect(named.shape("flow")).toMatchObject({ label: "Checkout", packet: "Order" });
  const typed = await renamed({ ...FLOW, app: "const one: Or‸der = OrderWorkflow.Execute({ total: 1 });" }, "Sale");
  expect(typed.shape("flow")).toMatchObject({ label: "OrderWorkflow", packet: "Sale" });
  await expect(renamed({ app: "console.l‸og(1);" }, "say")).rejects.toThrow();
});

test("a language server that dies is replaced", async () => {
  const hover = async () => (await ask("hover", { app: "const an‸swer = 42;" })).answer;
  await hover();
  const [server] = process
    ._getActiveHandles()
    .filter((handle) => handle instanceof childProcess.ChildProcess && handle.spawnargs.includes("--lsp"));
  server.kill("SIGKILL");
  await once(server, "exit");
  expect(await hover()).toContain("answer: 42");
});

test("an unused reference gets a hint, unless it loads code that acts", async () => {
  const hints = async (code) =>
    (await bench.compiler.check(parse(diagramText({ ...LIB, app: "", extra: { in: "lib", code } }, ["app>lib"]))))
      .diagnostics;
  expect(await hints("")).toMatchObject([{ code: "unused-reference", severity: "hint", connector: "app->lib" }]);
  expect(await hints("console.log(1);")).toEqual([]);
});

const TICKETS = parse(
  diagramText(
    {
      types: `export interface Job { n: number; log: string[]; text: string; kind?: string; seen: Record<string, 1> }
export const Kind = { _output: "" as "refund" | "question" };
export function lookUp(name: string) { return name; }`,
      flow: { kind: "workflow", label: "JobWorkflow" },
      sort: {
        in: "flow",
        code: 'export async function sort(job: Job) { const { text } = job; job.log.push(text); job.n++; job.seen[text] = 1; return job.n ? "big" : null; }',
      },
      ask: {
        in: "flow",
        kind: "llm",
        model: "ollama/x",
        code: "{{packet.text}} packet.n",
        schema: "Kind",
        into: "kind",
        tools: ["lookUp"],
      },
      more: { in: "flow", kind: "call", workflow: "Inner" },
      inner: { kind: "workflow", name: "Inner", packet: "Job" },
      show: { in: "inner", code: "export function show(packet: Job) { packet.n = 0; console.log(packet); }" },
    },
    ["sort>ask", "ask>more"],
  ),
);

test("a step's results are listed before any arrow depends on them", async () => {
  const results = (shape) => bench.compiler.ask(TICKETS, "results", { shape });
  expect(await results("sort")).toEqual(["big", null]);
  expect(await results("ask")).toEqual(["question", "refund"]);
  expect(await results("show")).toEqual([]);
});

test("a step's reads, writes and calls are found in its code, its prompt and the workflow that it runs", async () => {
  const facts = async (shape) => (await bench.compiler.ask(TICKETS, "relatives", { shape })).step;
  expect(await facts("sort")).toEqual({
    reads: ["text", "n"],
    writes: ["n", "log", "seen"],
    passesPacket: false,
    calls: [],
  });
  expect(await facts("ask")).toMatchObject({
    reads: ["text"],
    writes: ["kind"],
    calls: [{ name: "lookUp", shape: "types" }],
  });
  expect(await facts("more")).toEqual({
    reads: [],
    writes: ["n"],
    passesPacket: true,
    calls: [{ name: "Inner", shape: "inner" }],
  });
});
