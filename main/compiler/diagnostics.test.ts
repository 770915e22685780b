import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { Compiler } from "./driver/compiler.ts";

const bench = new Workbench();
const assembly = { kind: "assembly" };

test("type errors keep their code, line and column, and come together", async () => {
  const shapes = { a: "export const n = 1;", b: "// é\n/* 😀 */ const s: string = n;", c: "function f(x) {}" };
  expect(await bench.check(shapes)).toMatchObject([
    { code: "TS2322", severity: "error", shape: "b", line: 2, column: 16 },
    { code: "TS7006", shape: "c", line: 1, column: 12 },
  ]);
});

test.each([
  "export function f() {",
  "export const f =",
  "export const f = `",
  "export const f = 1; /*",
  "export const f = 1; if (f)",
])("the unfinished %j is its own shape's fault alone", async (code) => {
  const found = await bench.check({ a: code, b: "f;" });
  expect(new Set(found.map(({ shape, line }) => `${shape}:${line}`))).toEqual(new Set(["a:1"]));
});

test("a reference cycle names its members", async () => {
  const found = await bench.check({ a: assembly, b: assembly, c: assembly, d: assembly }, ["a>b", "b>c", "c>a", "d>a"]);
  expect(found).toMatchObject([{ code: "reference-cycle", message: expect.stringContaining('"a", "b" and "c" ref') }]);
});

test("a duplicate export names both shapes", async () => {
  expect(await bench.check({ a: "export const x = 1;", b: "\nexport const x = 2;" })).toMatchObject([
    { code: "duplicate-export", shape: "b", line: 2, column: 14, message: expect.stringMatching(/"a".*"b"/) },
  ]);
});

test("a name that two references export is an error only where it is used", async () => {
  const code = "export const x = 1;";
  const shapes = { p: assembly, q: assembly, a: { in: "p", code }, b: { in: "q", code } };
  expect(await bench.check({ ...shapes, app: "" }, ["app>p", "app>q"])).toEqual([]);
  expect(await bench.check({ ...shapes, app: "x;" }, ["app>p", "app>q"])).toMatchObject([{ code: "ambiguous-name" }]);
});

test.each([
  ["missing-reference", { root: "export const x = 1;", p: assembly, a: { in: "p", code: "x;" } }],
  ["nested-assembly", { p: assembly, q: { ...assembly, in: "p" } }],
  ["value-cycle", { a: "export const x: number = y;", b: "export const y: number = x;" }],
  ["export-star", { a: 'export * from "node:os";' }],
  ["bad-image", { a: { kind: "image", label: "a.png", src: "missing.png" } }],
  ["TS2345", { a: "export function main(n: number) {}" }],
])("%s is reported alone", async (code, shapes) => {
  expect(await bench.check(shapes)).toMatchObject([{ code }]);
});

test.each(["../up", "a/../../up", "/abs", "C:\\abs", "..\\up", "nul", "a\nb", "", "main.mjs", "MAIN.mjs/x"])(
  "a file labelled %j fails the check and the build",
  async (label) => {
    const diagram = parse(diagramText({ f: { kind: "file", label } }));
    expect((await bench.compiler.check(diagram)).diagnostics).toMatchObject([{ code: "bad-path", shape: "f" }]);
    expect(await bench.compiler.build(diagram)).toEqual({ diagnostics: [expect.anything()], generated: {} });
  },
);

test("no label reaches generated code or escapes the output folder", async () => {
  const labels = ['"; process.exit(9); //', "*/ process.exit(9) /*", "a\nprocess.exit(9)", "../../up", "main", "Main"];
  labels.push(
    "",
    "CON",
    "class",
    "1st",
    "日本語",
    "a b#?%20",
    "x".repeat(400),
    "😀".repeat(99),
    "𠀀".repeat(99),
    "a.d",
    "-x",
    "imports",
    "\u2028",
  );
  const shapes = labels.flatMap((label, n) => [
    [`a${n}`, { ...assembly, label }],
    [`w${n}`, { kind: "workflow", label, packet: "number[]", in: `a${n}` }],
    [`s${n}`, { label, in: `w${n}`, code: "export default function (p: number[]) {}" }],
    [`c${n}`, { label, in: `a${n}`, code: `export const v${n} = ${n};` }],
  ]);
  const all = { ...Object.fromEntries(shapes), app: labels.map((_, n) => `console.log(v${n});`).join("") };
  const links = labels.map((_, n) => `app>a${n}`);
  expect(await bench.output(all, links)).toEqual(labels.map((_, n) => String(n)));
  for (const name of (await bench.build(all, links)).files.keys())
    expect(name).toMatch(/^[^./\\][^/\\]*\.mjs(\.map)?$/);
});

test("an uncaught error names each shape as Label:line:column", async () => {
  const shapes = {
    lib: assembly,
    risky: {
      in: "lib",
      label: "Risky é/part",
      code: 'type T = 1;\nexport function risk() {\n  throw new Error("boom");\n}',
    },
    app: { label: "App", code: "export async function main() {\n  await null;\n    risk();\n}" },
  };
  const { status, stderr } = await bench.run(shapes, ["app>lib"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Error: boom\n.*\(Risky é\/part:3:9\)\n.*\(App:3:5\)\n/);
});

test("an error that Node throws for a shape still names the shape and Node's code", async () => {
  const { stderr } = await bench.run({ App: "\nsetTimeout(() => Buffer.alloc(-1));" });
  expect(stderr).toContain("App:2:25");
  expect(stderr).toContain("ERR_OUT_OF_RANGE");
});

test("disposing of a compiler removes its temp folder", async () => {
  const compiler = new Compiler(join(bench.folder, "other.shapes"));
  await compiler.build(parse(diagramText({ a: "" })));
  expect(existsSync(join(compiler.tempFolder, "src"))).toBe(true);
  await compiler.dispose();
  expect(existsSync(compiler.tempFolder)).toBe(false);
});

test("a main that is a default export gets a warning", async () => {
  expect(await bench.check({ app: "export default function main() {}" })).toMatchObject([
    { code: "default-main", severity: "warning", shape: "app", column: 25 },
  ]);
});

test("an unknown field within retry is kept with a warning, and stays out of the code", async () => {
  const shapes = {
    flow: { kind: "workflow", packet: "object" },
    step: { in: "flow", retry: { attempts: 2, "delay })(": 5 }, code: "export default () => {};" },
  };
  const { diagram, diagnostics } = readDiagram(diagramText(shapes));
  expect(diagnostics).toMatchObject([{ code: "unknown-field", message: expect.stringContaining('"retry.delay') }]);
  expect(writeDiagram(diagram)).toContain('retry: { attempts: 2, "delay })(": 5 }');
  expect(await bench.check(shapes)).toEqual([]);
});
