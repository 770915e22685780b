import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFolder } from "../platform/write-folder.ts";
import { startNode } from "../testing/processes.ts";
import { scratch, writeFiles } from "../testing/scratch.ts";
import { diagramText, Workbench } from "../testing/workbench.ts";

const bench = new Workbench();
const assembly = { kind: "assembly" };
const lib = { lib: assembly, one: { in: "lib", code: "export const one = 1;" } };

describe("names", () => {
  test("a shape's own wins over its assembly's, which wins over a referenced one's", async () => {
    const shapes = {
      lib: assembly,
      far: { in: "lib", code: 'export const a = "far", b = "far", c = "far";' },
      near: 'export const a = "near", b = "near";',
      use: 'const a = "own"; console.log(a, b, c);',
    };
    expect(await bench.output(shapes, ["use>lib"])).toEqual(["own near far"]);
  });

  test("every kind of export is visible, live, and keeps its name", async () => {
    const shapes = {
      lib: assembly,
      a: { in: "lib", code: "class Box {} export const hidden = new Box();" },
      b: {
        in: "lib",
        code: `export class Box {} export enum Colour { Red } export namespace N { export const x = 2; }
          export type Id = string; export let count = 0; export const bump = () => count++;
          export const { p, q: [r] } = { p: 3, q: [4] }; export { sep as slash } from "node:path/posix";`,
      },
      use: "const id: Id = slash; bump(); console.log(Box.name, Colour[0], N.x, count, p, r, id, hidden instanceof Box);",
    };
    expect(await bench.output(shapes, ["use>b"])).toEqual(["Box Red 2 1 3 4 / false"]);
  });

  test("an export may share its name with a global", async () => {
    const shapes = {
      a: "export const process = 1, name = 2; export interface URL { mine: true }",
      b: "export function main(args: string[]) { console.log(process, name, args, new URL('a:b').href); }",
      c: "const mine: URL = { mine: true }; console.log(mine);",
    };
    expect(await bench.output(shapes, [], ["x"])).toEqual(["{ mine: true }", "1 2 [ 'x' ] a:b"]);
  });

  test("a shape can use a name as the diagram's type and as a global value at once", async () => {
    const shapes = {
      a: "export interface Request { id: number }",
      b: "const mine: Request = { id: 1 }; console.log(mine.id, typeof Request);",
    };
    expect(await bench.output(shapes)).toEqual(["1 function"]);
  });

  test("what is not exported is private", async () => {
    expect(await bench.check({ a: "const secret = 1;", b: "secret;" })).toMatchObject([{ code: "TS2304", shape: "b" }]);
  });
});

describe("references", () => {
  test("groups mean nothing, and an arrow may start and end inside them", async () => {
    const shapes = {
      outer: { kind: "group" },
      lib: { ...assembly, in: "outer" },
      inner: { kind: "group", in: "lib" },
      one: { in: "inner", code: "export const one = 1;" },
      use: { in: "outer", code: "console.log(one);" },
    };
    expect(await bench.output(shapes, ["use>one"])).toEqual(["1"]);
  });

  test.each([
    { from: "use", to: "lib", arrow: "none" },
    { from: "use", to: "lib", arrow: "both" },
    { from: [0, 0], to: "lib" },
    { from: "note", to: "lib" },
    { from: "use", to: "file" },
    { from: "lib", to: "use" },
  ])("%j is no reference", async (connector) => {
    const shapes = { ...lib, use: "one;", note: { kind: "note" }, file: { kind: "file", in: "lib" } };
    expect(await bench.check(shapes, [connector])).toMatchObject([{ code: "missing-reference", shape: "use" }]);
  });

  test("they are not transitive", async () => {
    const found = await bench.check({ ...lib, mid: assembly, use: "one;" }, ["use>mid", "mid>lib"]);
    expect(found).toMatchObject([{ code: "missing-reference", fix: { action: "connect", from: "use", to: "lib" } }]);
  });

  test("each assembly is built after those that it references, and again only when it changes", async () => {
    const shapes = { a: assembly, z: assembly, inner: { in: "z", code: "console.log(1);" }, app: "" };
    const first = await bench.build(shapes, ["app>a", "a>z"]);
    expect(first.built).toEqual(["z", "a", "main"]);
    expect([...first.files.keys()].filter((name) => name.endsWith(".mjs"))).toEqual(["z.mjs", "a.mjs", "main.mjs"]);
    expect(await bench.build({ ...shapes, app: "1;" }, ["app>a", "a>z"])).toMatchObject({
      built: ["main"],
      cached: ["z", "a"],
    });
  });
});

describe("evaluation", () => {
  test("goes by values used, then by id, skips unreached assemblies, and awaits main last", async () => {
    const shapes = {
      z: 'await null; console.log("z"); export const late = 1; export type T = 1;',
      c: 'console.log("c"); export type U = 1;',
      b: 'console.log("b", late);',
      a: 'console.log("a" as string | U); export async function main(args: string[]) { await null; console.log(args); }',
      used: assembly,
      unused: assembly,
      x: { in: "used", code: 'console.log("used");' },
      y: { in: "unused", code: 'console.log("unused");' },
    };
    expect(await bench.output(shapes, ["a>used"], ["-v"])).toEqual(["used", "a", "z", "b 1", "c", "[ '-v' ]"]);
  });

  test("shapes may use each other, as long as one can start first", async () => {
    const shapes = {
      a: "export class Child extends Base {} console.log(new Child().make() instanceof Child, even(4));",
      b: "export class Base { make(): Base { return new Child(); } }",
      c: "export const even = (n: number): boolean => n === 0 || odd(n - 1);",
      d: "export const odd = (n: number): boolean => n !== 0 && even(n - 1);",
    };
    expect(await bench.output(shapes)).toEqual(["true true"]);
  });

  test("in a cycle, a shape that calls a function starts after the values that the function reads", async () => {
    const shapes = {
      a: "export const total: number = price() + 1; console.log(total);",
      b: "export function price(): number { return rate; }",
      c: "export const rate: number = base * 2; export const report = (): number => total;",
      d: "export const base = 2; export const again = (): number => total;",
    };
    expect(await bench.output(shapes)).toEqual(["5"]);
  });

  test.each([
    "const main: () => void = () => console.log(1)",
    "const main = (...all: unknown[]) => console.log(all.length)",
  ])("main may be %s", async (code) => {
    expect(await bench.output({ app: `export ${code};` })).toEqual(["1"]);
  });

  test("an empty diagram runs", async () => {
    expect(await bench.output({})).toEqual([""]);
  });
});

describe("what is outside the diagram", () => {
  writeFiles(bench.folder, {
    "node_modules/modern/package.json": '{ "name": "modern", "type": "module", "exports": "./index.js" }',
    "node_modules/modern/index.js": "let n = 0; export const next = () => ++n; export default 'esm';",
    "node_modules/modern/index.d.ts": "export function next(): number; declare const d: string; export default d;",
    "node_modules/classic/package.json": '{ "name": "classic" }',
    "node_modules/classic/index.js": "let n = 0; exports.count = () => ++n; exports.sep = require('path').posix.sep;",
    "node_modules/classic/index.d.ts": "export function count(): number; export const sep: string;",
    "util/state.ts": "export const seen: string[] = [];",
    "data.json": '{ "answer": 42 }',
    "logo.bin": "bytes",
  });

  test("packages and files have one instance across assemblies, and travel with the build", async () => {
    const imports = 'import { next } from "modern"; import { count } from "classic";';
    const shapes = {
      lib: assembly,
      first: { in: "lib", code: `${imports} import { seen } from "./util/state"; next(); count(); seen.push("lib");` },
      app: `${imports} import kind from "modern"; import * as all from "classic"; import whole from "classic";
        import { seen } from "./util/state.ts"; import data from "./data.json";
        console.log(kind, next(), count(), all.sep, whole.count(), seen, data.answer);
        console.log((await import("modern")).next(), (await import("classic")).count());`,
    };
    const out = scratch();
    await writeFolder(out, (await bench.build(shapes, ["app>lib"])).files);
    const finished = await startNode([join(out, "main.mjs")]).finished;
    expect(finished).toEqual({ status: 0, stderr: "", stdout: "esm 2 2 / 3 [ 'lib' ] 42\n3 4\n" });
  });

  test("a shape can pass on a package's exports, and import JSON with an attribute", async () => {
    const shapes = {
      lib: assembly,
      pass: { in: "lib", code: 'export { count } from "classic"; export * as modern from "modern";' },
      app: 'import data from "./data.json" with { type: "json" }; console.log(count(), modern.next(), data.answer);',
    };
    expect(await bench.output(shapes, ["app>lib"])).toEqual(["1 1 42"]);
  });

  test("imports act as their types and Node say, not as a bundler would have it", async () => {
    writeFiles(bench.folder, {
      "node_modules/compiled/package.json": '{ "name": "compiled", "sideEffects": false }',
      "node_modules/compiled/index.js": "exports.__esModule = true; exports.default = () => 'default';",
      "node_modules/compiled/index.d.ts": "export default function f(): string;",
      "node_modules/compiled/setup.js": "console.log('setup');",
    });
    const app = `import f from "compiled"; import "compiled/setup.js";
      console.log(f(), (await import(\`./util/state.ts\`)).seen);`;
    expect(await bench.output({ app })).toEqual(["setup", "default []"]);
  });

  test("a file that appears or changes is noticed", async () => {
    const shapes = { app: 'import { n } from "./later.ts"; console.log(n.toFixed());' };
    expect(await bench.check(shapes)).toMatchObject([{ code: "TS2307", shape: "app" }]);
    writeFiles(bench.folder, { "later.ts": "export const n = 1;" });
    expect(await bench.output(shapes)).toEqual(["1"]);
    writeFiles(bench.folder, { "later.ts": 'export const n = "one";' });
    expect(await bench.check(shapes)).toMatchObject([{ code: "TS2551", shape: "app" }]);
  });

  test("files and labelled images are written beside the program", async () => {
    const shapes = {
      page: { kind: "file", label: "static/a.txt", code: "text" },
      inline: { kind: "image", label: "b.svg", src: "data:image/svg+xml,%3Csvg/%3E" },
      linked: { kind: "image", label: "c.png", src: "logo.bin" },
      app: `import { readFileSync } from "node:fs";
        for (const name of ["static/a.txt", "b.svg", "c.png"]) console.log(readFileSync(new URL(name, import.meta.url), "utf8"));`,
    };
    expect(await bench.output(shapes)).toEqual(["text", "<svg/>", "bytes"]);
  });

  test("`source` brings an assembly, with its own references and relative imports", async () => {
    const other = {
      m: { ...assembly, label: "maths" },
      twice: { in: "m", code: 'import { two } from "./two.ts"; export const twice = (n: number) => n * two * one;' },
      ...lib,
      root: 'console.log("not this");',
    };
    writeFiles(bench.folder, {
      "sub/other.shapes": diagramText(other, ["m>lib"]),
      "sub/two.ts": "export const two = 2;",
    });
    const shapes = { maths: { ...assembly, source: "sub/other.shapes" }, app: "console.log(twice(21));" };
    expect(await bench.output(shapes, ["app>maths"])).toEqual(["42"]);
  });

  test("faults behind `source` land on the assembly that stands for it", async () => {
    writeFiles(bench.folder, {
      "broken.shapes": diagramText({ a: assembly, x: { in: "a", code: "\nconst n: string = 1;" } }),
      "circle.shapes": diagramText({ b: { ...assembly, source: "circle.shapes" } }),
    });
    const from = (source: string) => ({ ...assembly, source });
    const shapes = { a: from("broken.shapes"), b: from("circle.shapes"), c: from("broken.shapes"), d: from("gone") };
    expect(await bench.check(shapes)).toMatchObject([
      { code: "TS2322", shape: "a", elsewhere: { shape: "x", line: 2 } },
      ...["b", "c", "d"].map((shape) => ({ code: "bad-source", shape })),
    ]);
  });
});
