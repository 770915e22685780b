import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { withLinkedCode } from "../../../common/diagram/linked-code.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { startNode } from "../../testing/processes.ts";
import { diagramText, parse, type Shapes, Workbench } from "../../testing/workbench.ts";
import { editFile } from "../reuse/edit-file.ts";

const bench = new Workbench();
const read = (name: string): string => readFileSync(join(bench.folder, name), "utf8");

function write(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(bench.folder, name)), { recursive: true });
    writeFileSync(join(bench.folder, name), text);
  }
}

function unsaved(shapes: Shapes, texts: Record<string, string>): Diagram {
  return withLinkedCode(parse(diagramText(shapes)), new Map(Object.entries(texts)));
}

test("linked shapes and steps give their exports, and each file runs once", async () => {
  write({
    "src/state.ts": 'console.log("state");\nexport const seen: number[] = [];\nexport interface Sum { n: number }',
    "src/double.ts": `import { seen, type Sum } from "./state.js";
      export default async function (packet: Sum) { seen.push(packet.n *= 2); }`,
    "src/index.ts": 'export * from "./state";\nexport { Unit, unit as one } from "./unit";',
    "src/unit.ts": "export type Unit = 1;\nexport const unit = 1;",
  });
  const shapes = {
    app: "const n: Unit = one;\nawait SumWorkflow.Execute({ n });\nconsole.log(seen);",
    barrel: { file: "src/index.ts" },
    flow: { kind: "workflow", label: "SumWorkflow" },
    double: { in: "flow", file: "src/double.ts", start: true },
  };
  expect(await bench.output(shapes)).toEqual(["state", "[ 2 ]"]);
  write({ "src/unit.ts": "export type Unit = 4;\nexport const unit = 4;" });
  expect(await bench.output(shapes)).toEqual(["state", "[ 8 ]"]);
});

test("a file's type errors are on its shape, judged by its own tsconfig", async () => {
  write({
    "lax/tsconfig.json": '{ "compilerOptions": { "strict": false } }',
    "lax/a.ts": "export function f(x) {}\r\nexport const n: number = 'a';\r\nother;\r\n",
  });
  expect(await bench.check({ a: { file: "lax/a.ts" }, b: "export const other = 1;" })).toMatchObject([
    { code: "TS2322", severity: "error", shape: "a", line: 2, column: 14 },
    { code: "TS2304", shape: "a", line: 3, help: expect.stringContaining("sees only what it imports") },
  ]);
});

test("unsaved text reaches check, completion, rename and run, and not the disk", async () => {
  const saved = "export const price = 1;\n";
  write({ "price.ts": saved });
  const shapes = { app: "console.log(price.toUpperCase());", price: { file: "price.ts" } };
  expect(await bench.check(shapes)).toMatchObject([{ code: "TS2339", shape: "app" }]);
  const diagram = unsaved(shapes, { "price.ts": 'export const price = "a";\nprice.length;' });
  const { args } = bench.compiler.stage(await bench.buildDiagram(diagram));
  expect((await startNode(args).finished).stdout).toBe("A\n");
  const labels = await bench.compiler.ask(diagram, "complete", { shape: "price", line: 2, column: 7 });
  expect(labels?.map(({ label }) => label)).toContain("toUpperCase");
  for (const at of [
    { shape: "app", line: 1, column: 14 },
    { shape: "price", line: 2, column: 2 },
  ]) {
    const changes = await bench.compiler.ask(diagram, "rename", { ...at, name: "cost" });
    expect(Object.fromEntries(changes?.shapes ?? [])).toEqual({
      app: { code: "console.log(cost.toUpperCase());" },
      price: { code: 'export const cost = "a";\ncost.length;' },
    });
  }
  expect(await bench.compiler.ask(diagram, "definition", { shape: "app", line: 1, column: 14 })).toMatchObject([
    { shape: "price", line: 1, column: 14 },
  ]);
  expect(read("price.ts")).toBe(saved);
  const importing = { app: 'import { price } from "./price.ts";\nprice.toFixed();' };
  expect(await bench.check(importing)).toEqual([]);
});

test("a missing file has a fix that finds it", async () => {
  write({ "moved/tax.ts": "export const tax = 1;" });
  expect(await bench.check({ tax: { file: "src/tax.ts" } })).toMatchObject([
    { code: "missing-file", severity: "error", fix: { changes: [{ shape: "tax", set: { file: "moved/tax.ts" } }] } },
  ]);
  rmSync(join(bench.folder, "moved"), { recursive: true });
});

test("edit moves code out and in, writes to the file, and overwrites nothing", async () => {
  const path = join(bench.folder, "edited.shapes");
  const code = 'import "./side.ts";\nexport const b: A = 1;\n';
  write({
    "edited.shapes": diagramText({ a: "export type A = 1;", b: code, c: "1;" }),
    "crlf.ts": "\ufeff1;\r\n2;\r\n",
  });
  await editFile(path, [
    { op: "set", id: "a", file: "out/a.ts" },
    { op: "set", id: "b", file: "out/b.ts" },
  ]);
  expect(read("out/b.ts")).toBe('import type { A } from "./a.ts";\nimport "../side.ts";\nexport const b: A = 1;\n');
  expect(read("edited.shapes")).not.toContain("export");
  await editFile(path, [{ op: "set", id: "b", unset: ["file"] }]);
  expect(parse(read("edited.shapes")).shapes.get("b")?.code).toBe(`import type { A } from "./out/a.ts";\n${code}`);
  await expect(editFile(path, [{ op: "set", id: "c", file: "crlf.ts" }])).rejects.toThrow("holds other code");
  await editFile(path, [{ op: "set", id: "c", file: "crlf.ts", unset: ["code"] }]);
  await editFile(path, [{ op: "replace", id: "c", old: "1;\n", new: "3;\n4;\n" }]);
  expect(read("crlf.ts")).toBe("\ufeff3;\r\n4;\r\n2;\r\n");
});

test("a stored shape with both a file and code keeps both, and runs its code", async () => {
  const shapes = { a: { file: "nowhere.ts", code: "console.log(1);" } };
  expect(parse(diagramText(shapes)).shapes.get("a")).toMatchObject({ unknown: [["file", '"nowhere.ts"']] });
  expect(await bench.output(shapes)).toEqual(["1"]);
});

test("an arrow to a linked assembly gives its files' names, and runs only the files whose values are used", async () => {
  write({
    "lib/index.ts": 'console.log("index");\nexport * from "./add.ts";\nexport { Count } from "./kinds.ts";',
    "lib/add.ts": 'console.log("add");\nexport const add = (n: number) => n + 1;\nexport const twice = 1;',
    "lib/kinds.ts": 'console.log("kinds");\nexport class Count { n = 0 }\nexport const twice = 2;',
  });
  const lib = { kind: "assembly", files: ["lib/**"] };
  const shapes = {
    lib,
    app: "console.log(CountWorkflow.Execute({ n: 1 }).n);",
    flow: { kind: "workflow", label: "CountWorkflow" },
    step: { in: "flow", start: true, code: "export function step(packet: Count) { packet.n = add(packet.n); }" },
  };
  expect(await bench.output(shapes, ["app>lib"])).toEqual(["add", "2"]);
  expect(await bench.check({ lib, app: "add(1);" })).toMatchObject([
    { code: "missing-reference", fix: { action: "connect", from: "app", to: "lib" } },
  ]);
  expect(await bench.check({ lib, app: "twice;" }, ["app>lib"])).toMatchObject([
    { code: "ambiguous-name", message: expect.stringMatching(/lib\/add.ts.*lib\/kinds.ts/) },
  ]);
});
