import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import type { Diagram } from "../../../common/diagram/model.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { installRoot, samplesFolder } from "../../platform/install-paths.ts";
import { cli, type Started, startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { parse, Workbench } from "../../testing/workbench.ts";
import { exportProject } from "./export.ts";
import { importProject } from "./import.ts";

const bench = new Workbench();
symlinkSync(join(installRoot, "node_modules"), join(bench.folder, "node_modules"), "junction");

async function imported(folder: string): Promise<{ diagram: Diagram; messages: string }> {
  const { diagram, diagnostics } = await importProject(folder, join(bench.folder, "test.shapes"));
  return { diagram: parse(writeDiagram(diagram)), messages: diagnostics.map(({ message }) => message).join("\n") };
}

async function start(diagram: Diagram): Promise<Started> {
  return startNode(bench.compiler.stage(await bench.buildDiagram(diagram)).args, { env: { PORT: "0" } });
}

const AWKWARD = {
  "main.ts": `#!/usr/bin/env node
import "./setup/z.ts";
import "./setup/a.js";
import area, { type Size, name as shapeName, tools, sep, EOL, Box } from "./shapes";
import * as words from "./words/index.ts";
import { name } from "./words/name.ts";
import { even } from "./even/even.ts";
import { Map as Atlas } from "./words/map.ts";
import settings from "./settings.json";
export function main(twice = "local") {
  const size: Size & import("./shapes/area.ts").Size = { side: 3 };
  const word: words.Word = words.name;
  console.log(area(size), { shapeName, name }, tools.twice(2), twice, sep, EOL.length, word, even(4), settings.port);
  console.log(Object.keys(words).sort(), new Map([[1, Atlas]]), new Box().side, words.count, words.bump(), words.count);
}
main();
console.log((await import("./shapes/tools.ts")).twice(5));`,
  "settings.json": '{ "port": 1 }',
  "base.ts": "export default 2;",
  "setup/z.ts": 'console.log("z first");',
  "setup/a.ts": 'console.log("a second");',
  "shapes/index.ts": `export { default, type Size } from "./area.ts"; export * from "./name.ts";
export * as tools from "./tools.ts"; export { sep } from "node:path"; export * from "node:os";
export { default as Box } from "./box.ts";`,
  "shapes/area.ts":
    "export interface Size { side: number }\nexport default function ({ side }: Size) { return side ** 2 }",
  "shapes/box.ts": "export default class { side = 1 }",
  "shapes/name.ts": 'const label = "square"; export { label as name };',
  "shapes/tools.ts":
    'import two from "../base.ts"; export const twice = (n: number) => n * two; export const count = 9;',
  "words/index.ts": `export type Word = string; export const name = "index";
export let count = 0; export const bump = () => ++count;`,
  "words/name.ts": 'export const name = "näme ☃";',
  "words/map.ts": 'export const Map = "of the world";',
  "even/even.ts":
    'import { odd } from "../odd/odd.ts"; export const even = (n: number): boolean => n === 0 || odd(n - 1);',
  "odd/odd.ts":
    'import { even } from "../even/even.ts"; export const odd = (n: number): boolean => n > 0 && even(n - 1);',
  "broken.ts": "\nconst = ;",
  "main.test.ts": 'throw new Error("not part of the program");',
};

test("an awkward project prints what it printed before", async () => {
  const folder = scratch(AWKWARD);
  const outfile = join(scratch(), "original.mjs");
  buildSync({ entryPoints: [join(folder, "main.ts")], outfile, bundle: true, format: "esm", platform: "node" });
  const original = await startNode([outfile]).finished;
  expect(original.stdout).toMatch(/^z first\na second\n9 /);
  const { diagram, messages } = await imported(folder);
  expect(await (await start(diagram)).finished).toEqual(original);
  const shapes = [...diagram.shapes.values()];
  const labels = (kind: string): unknown[] => shapes.filter((it) => it.kind === kind).map(({ label }) => label);
  expect(labels("assembly")).toContain("even + odd");
  expect(labels("file")).toEqual(["broken.ts", "main.test.ts", "settings.json"]);
  expect(shapes.filter(({ at }) => !at)).toEqual([]);
  expect(diagram.connectors.size).toBe(5);
  expect(messages).toContain("broken.ts is kept as a file shape: line 2 has a syntax error");
  expect(messages).toContain('words/map.ts: "Map" is now "Map2"');
});

test("a file in a folder still finds the data beside it, and its packages", async () => {
  const { diagram, messages } = await imported(
    scratch({
      "package.json": '{ "dependencies": { "zod": "^4.0.0", "unused": "1" } }',
      ".env": "PRIVATE=1",
      "src/main.ts": 'console.log("first"); import "./one.ts"; import "./lib/read.ts";',
      "src/one.ts": 'console.log("one");',
      "src/lib/data.txt": "data",
      "src/lib/read.ts": `import { readFileSync } from "node:fs"; import * as z from "zod";
for (const url of [new URL("data.txt", import.meta.url), new URL("data" + ".txt", import.meta.url)])
  console.log(z.string().parse(readFileSync(url, "utf8")));`,
    }),
  );
  expect(diagram.settings.dependencies).toEqual({ zod: "^4.0.0" });
  expect((await (await start({ ...diagram, settings: {} })).finished).stdout).toBe("data\ndata\none\nfirst\n");
  expect(messages).toContain(".env is not in the diagram");
  expect(messages).toContain('"src/lib/read.ts" and "src/one.ts" now run in another order');
});

test("common/ passes check as a diagram", async () => {
  const { diagram } = await imported(join(installRoot, "common"));
  expect([...diagram.shapes.values()].map(({ label }) => label)).toContain("store");
  const { diagnostics } = await bench.compiler.check(diagram);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
});

test("an exported diagram comes back, with its workflow and its files", async () => {
  const roundTrip = async (name: string): Promise<Started> => {
    const out = scratch();
    await exportProject(bench.compiler, parse(readFileSync(join(samplesFolder, name), "utf8")), name, out);
    return start((await imported(out)).diagram);
  };
  expect((await (await roundTrip("hello.shapes")).finished).stdout).toBe("Hello, World!\n");
  const url = await (await roundTrip("workflow-assembly.shapes")).printed(/http:\/\/127\.0\.0\.1:\d+\//);
  expect(await (await fetch(url)).text()).toContain("<h1>Hello, World</h1>");
});

test("the command writes a new diagram, and refuses what it cannot do", async () => {
  const cwd = scratch({ "app/main.ts": "console.log(1);", "empty/notes.txt": "" });
  const call = async (source: string, out: string): Promise<string> => {
    const { status, stderr } = await cli(["import", source, "--out", out], { cwd });
    return `${status} ${stderr}`;
  };
  expect(await call("app", "new/app.shapes")).toBe("0 Wrote new/app.shapes, with 1 shape.\n");
  expect(await call("app", "app/main.ts")).toMatch(/^1 .*exists already/);
  expect(await call("app/main.ts", "b.shapes")).toMatch(/^1 .*not a FlowSharp diagram/);
  expect(await call("empty", "b.shapes")).toMatch(/^1 .*no TypeScript file/);
});
