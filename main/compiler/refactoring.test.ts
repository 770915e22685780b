import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Diagram } from "../../common/diagram/model.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { extractWorkflow } from "../../common/edit/extract-workflow.ts";
import { applyFix } from "../../common/edit/presets.ts";
import { becomeCode } from "../../common/edit/turn-into-code.ts";
import { startNode } from "../testing/processes.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { editFile } from "./reuse/edit-file.ts";
import { chain, use } from "./testing/function-chain.ts";

const bench = new Workbench();
writeFileSync(
  join(bench.folder, "stock.ts"),
  `export interface Item { name: string }
   interface Hidden { count?: number; tags: string[] }
   export async function find(name: string): Promise<Item | undefined> { return { name }; }
   export function hidden(): Hidden[] { return []; }
   export function id<Id extends string>(): Id { return "a" as Id; }`,
);

function storeOf(...parts: Parameters<typeof chain>): DiagramStore {
  return new DiagramStore(parse(diagramText(...chain(...parts))));
}

async function printed(diagram: Diagram): Promise<Record<string, unknown>> {
  const { modules, diagnostics } = await bench.compiler.build(diagram);
  expect(diagnostics).toEqual([]);
  return JSON.parse((await startNode(bench.compiler.stage(modules).args).finished).stdout);
}

test("a field that `into` names is added with the type of the result", async () => {
  const steps = {
    a: use("./stock.ts#find", ['"x"'], "item"),
    b: use("./stock.ts#hidden", [], "hidden"),
    c: { ...use("node:fs#statSync", ["step.item"], "stats"), forEach: '["."]' },
    d: use("std#readCsv", ['"a.csv"'], "rows"),
    e: { code: "export function e(): Word { return { size: 1 }; }", into: "word" },
    f: use("JSON.parse", ['"1"'], "word.extra"),
    h: use("./stock.ts#id", [], "id"),
    g: use("std#wait", [1], "nothing"),
  };
  const store = storeOf("\n  name?: string // kept\n", steps, {
    shapes: { w: "export type Word = { size: number };" },
  });
  for (let left = 8; left > 0; left--) {
    const { diagnostics } = await bench.compiler.check(store);
    const fix = diagnostics.find(({ field, fix }) => field === "into" && fix)?.fix;
    store.transact(() => applyFix(store, fix));
    if (left === 8) expect(() => store.transact(() => applyFix(store, fix))).toThrow("changed meanwhile");
  }
  expect((await bench.compiler.check(store)).diagnostics).toEqual([]);
  expect(store.shape("w").code).toBe("export type Word = { size: number; extra?: unknown };");
  expect(store.shape("type").code.split("\n").slice(1, -2)).toEqual([
    "  name?: string; // kept",
    '  item?: import("./stock.ts").Item;',
    "  hidden?: { count?: number; tags: string[] }[];",
    '  stats?: import("fs").Stats[];',
    "  rows?: Record<string, string>[];",
    "  word?: Word;",
    "  id?: string;",
  ]);
});

test("function steps turned into code do the same", async () => {
  writeFileSync(join(bench.folder, "n.json"), '{ "n": 2 }');
  const steps = {
    basename: use("node:path#basename", ['"a/b.txt"'], "name"),
    load: use("std#readJson", [JSON.stringify(join(bench.folder, "n.json"))], "config"),
    shout: { ...use("shout", ["packet.name + step.item.word", "packet.config.n"], "all"), forEach: '[{ word: "x" }]' },
    pause: { ...use("std#wait", [1]), retry: { attempts: 2 } },
  };
  const shared = "export const shout = (text: string, times: number) => text.repeat(times);";
  const store = storeOf("name?: string; config?: { n: number }; all?: string[]", steps, { shared });
  for (const shape of Object.keys(steps)) {
    const code = await bench.compiler.ask(store, "turnIntoCode", { shape });
    store.transact(() => becomeCode(store, shape, code));
  }
  expect(store.shape("basename").code).toBe(
    'import { basename } from "node:path";\n\nexport function basenameStep(packet: Job) {\n  return basename("a/b.txt");\n}\n',
  );
  expect(await printed(store)).toEqual({ name: "b.txt", config: { n: 2 }, all: ["b.txtxb.txtx"] });
});

const ORDER: Parameters<typeof chain> = [
  "text?: string; words?: string[]; count?: number; size?: string; sizes?: number[]",
  {
    begin: use("String", ['"a bb"'], "text"),
    split: { ...use("packet.text.split", ['" "'], "words"), retry: { attempts: 2 } },
    count: { code: "export function count(job: Job) { job.count = job.words?.length; return job.count === 2; }" },
    large: use("std#set", ["packet", { size: '"large"' }]),
    small: { code: "export const small = ({ count }: Job) => String(count);", into: "size" },
    each: { ...use("Number", ["step.item.length + packet.size.length"], "sizes"), forEach: "packet.words" },
    last: { code: "export function last(packet: Job) { Object.freeze(packet.sizes); JSON.stringify(packet); }" },
  },
  {
    links: [
      "begin>split",
      "split>count",
      { from: "count", to: "large", when: true },
      { from: "count", to: "small", when: false },
      "large>each",
      "small>each",
      "each>last",
    ],
  },
];

async function extracted(shapes: string[]): Promise<{ store: DiagramStore; call: string }> {
  const store = storeOf(...ORDER);
  const extraction = await bench.compiler.ask(store, "extract", { shapes, name: "weigh up" });
  let call = "";
  store.transact(() => {
    call = extractWorkflow(store, extraction);
  });
  return { store, call };
}

test.each([
  [["split", "count", "large", "small"], { with: { text: "packet.text" }, into: "weighUp" }],
  [["begin"], { with: {}, into: "weighUp" }],
  [["each", "last"], { workflow: "WeighUpWorkflow" }],
])("%j as a workflow of its own does the same", async (shapes, fields) => {
  const { store, call } = await extracted(shapes);
  expect(store.shape(call)).toMatchObject(fields);
  expect(await printed(store)).toMatchObject({
    text: "a bb",
    words: ["a", "bb"],
    count: 2,
    size: "large",
    sizes: [6, 7],
  });
});

test("the new packet holds only what its steps touch", async () => {
  const { store } = await extracted(["split", "count", "large", "small"]);
  expect(store.shape("type").code).toContain(
    "export interface WeighUp {\n  text: string;\n  words?: string[];\n  count?: number;\n  size?: string;\n}",
  );
  expect(store.shape("count").code).toContain("count(job: WeighUp)");
});

test("a script can do both, and a trigger then points at the call", async () => {
  const steps = { a: use("String", [1], "text"), b: use("Number", ["packet.text"], "n") };
  const extras = { shapes: { t: { kind: "trigger", in: "flow", http: "GET /n" } }, links: ["t>a", "a>b"] };
  const path = join(bench.folder, "script.shapes");
  writeFileSync(path, diagramText(...chain("text?: string; n?: number", steps, extras)));
  const operations = [
    { op: "extract", ids: ["t", "a"], name: "Spell" },
    { op: "into-code", id: "b" },
  ];
  await editFile(path, operations, async () => ({ ask: bench.compiler.ask.bind(bench.compiler), async dispose() {} }));
  const text = readFileSync(path, "utf8");
  expect(text).toMatch(/from: t, to: \S+-spell\b/);
  expect(text).not.toContain(" at: ");
  expect(await printed(parse(text))).toEqual({ text: "1", n: 1, spell: { text: "1" } });
});

test.each([
  [["large", "small"], 'enter the selection at "large" and "small"'],
  [["split", "count"], "one way out"],
  [["type"], "Select steps of one workflow"],
])("%j cannot be extracted", (shapes, words) => expect(extracted(shapes)).rejects.toThrow(words));
