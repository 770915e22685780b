import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { asDrawn } from "../../../common/picture/context.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { writeBuild } from "../../compiler/driver/write-build.ts";
import { slashed } from "../../platform/paths.ts";
import { cli, startNode } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { parse } from "../../testing/workbench.ts";
import { importLinked } from "./import-linked.ts";

const json = JSON.stringify;

function project(files) {
  const folder = scratch(files);
  const compiler = new Compiler(join(folder, "map.shapes"));
  onTestFinished(() => compiler.dispose());
  const check = async (diagram) => (await compiler.check(diagram)).diagnostics;
  return {
    folder,
    compiler,
    check,
    imported: async () => (await importLinked(folder, join(folder, "map.shapes"))).diagram,
  };
}

function map(boxes, arrows = [], settings = {}) {
  const shapes = Object.fromEntries(Object.entries(boxes).map(([id, files]) => [id, { kind: "assembly", files }]));
  const connectors = arrows.map((arrow) => ({ from: arrow.split(">")[0], to: arrow.split(">")[1] }));
  return parse(json({ shapewright: 1, ...settings, shapes, connectors }));
}

const LAYERS = {
  "ui/page.ts": '\nimport "../api/routes.ts";\nimport type { Row } from "../db/rows.ts";\nexport type Shown = Row;',
  "api/routes.ts": 'import "../db/rows.ts";',
  "db/rows.ts": "export interface Row {}",
};
const BOXES = { ui: ["ui/**"], api: ["api"], db: ["db/*.ts"] };

test("the most specific pattern wins, and a file that is added later is a member", async () => {
  const { folder, compiler } = project({
    "src/a.ts": "",
    "src/a.test.ts": "",
    "src/bill/b.ts": "",
    "src/bill/[id].ts": "",
    "src/notes.md": "",
  });
  const diagram = map({ all: ["src/**", "!**/*.test.ts"], bill: ["src/bill/**"], one: ["src/bill/[id].ts"] });
  const owners = async () =>
    [...(await compiler.architecture(diagram)).members].map(
      ([path, { shape }]) => `${shape.id} ${slashed(folder, path)}`,
    );
  expect(await owners()).toEqual(["all src/a.ts", "one src/bill/[id].ts", "bill src/bill/b.ts"]);
  writeFiles(folder, { "src/bill/tax/c.ts": "" });
  expect(await owners()).toContain("bill src/bill/tax/c.ts");
});

test("imports are held to the arrows", async () => {
  const { folder, check } = project(LAYERS);
  expect(await check(map(BOXES, ["ui>api", "api>db"]))).toMatchObject([
    {
      code: "missing-reference",
      severity: "error",
      message: expect.stringContaining("ui/page.ts:3:"),
      file: { path: join(folder, "ui/page.ts"), line: 3 },
      fix: { action: "connect", from: "ui", to: "db" },
    },
  ]);
  expect(await check(map(BOXES, ["ui>api", "api>db", "ui>db"]))).toEqual([]);
  expect(await check(map(BOXES, ["ui>api", "api>db"], { layered: true }))).toEqual([]);
  expect(await check(map({ ...BOXES, gone: ["gone/**"] }, ["ui>api", "api>db", "ui>db", "ui>gone"]))).toMatchObject([
    { code: "no-files", severity: "warning" },
    { code: "unused-reference", severity: "hint" },
  ]);
});

test("a circle is a warning and is drawn in red, and a member's type error is a warning", async () => {
  const { folder, check } = project({ ...LAYERS, "db/back.ts": 'import "../api/routes.ts";' });
  const store = new DiagramStore(map(BOXES, ["ui>api", "api>db", "ui>db", "db>api"]));
  expect(await check(store)).toMatchObject([{ code: "reference-cycle", severity: "warning" }]);
  const red = [...store.connectors.values()].filter((connector) => asDrawn(store, connector).stroke === "red");
  expect(red.map(({ from }) => from).sort()).toEqual(["api", "db"]);
  writeFiles(folder, { "db/rows.ts": "export interface Row {}\nconst n: number = '';" });
  expect(await check(store)).toContainEqual(
    expect.objectContaining({ code: "TS2322", severity: "warning", shape: "db" }),
  );
});

test("`main` starts the program as Node would, and a build exports what it does", async () => {
  const { folder, compiler, check } = project({
    "src/cli.ts": `import { realpathSync } from "node:fs";
      export * from "./sums.ts";
      export default "whole";
      if (realpathSync(process.argv[1] ?? "") === import.meta.filename) console.log("started", process.argv[2]);`,
    "src/sums.ts": "export const double = (n: number) => n * 2;",
    "src/idle.ts": 'console.log("never");',
    "use.mjs": 'import whole, { double } from "./moved/main.mjs";\nconsole.log(whole, double(2));',
  });
  const diagram = map({ src: ["src/**"] }, [], { main: "src/cli.ts" });
  const printed = async (...args) => (await startNode(args).finished).stdout;
  expect(await printed(...compiler.stage((await compiler.build(diagram)).modules).args, "a")).toBe("started a\n");
  await writeBuild(join(folder, "out"), (await compiler.build(diagram, {}, { output: "folder" })).modules);
  renameSync(join(folder, "out"), join(folder, "moved"));
  expect(await printed(join(folder, "moved/main.mjs"), "b")).toBe("started b\n");
  expect(await printed(join(folder, "use.mjs"))).toBe("whole 4\n");
  expect(await check(map({}, [], { main: "src/gone.ts" }))).toMatchObject([{ code: "missing-file" }]);
});

test.for([
  [{ bin: { tool: "bin/tool.js" }, main: "dist/index.js" }, "src/commands/tool.ts"],
  [{ bin: "src/cli/run.ts" }, "src/cli/run.ts"],
  [{ bin: "dist/cli/run.js" }, "src/cli/run.ts"],
  [{ scripts: { start: "node --enable-source-maps build/server.js" } }, "src/server.ts"],
  [{ exports: { ".": { types: "./dist/api.d.ts", import: "./dist/esm/api.mjs" } } }, "src/api.ts"],
  [{ main: "dist/bundle.cjs.js" }, "src/index.ts"],
])("an import finds the source of the entry in %j", async ([manifest, entry]) => {
  const sources = ["src/index.ts", "src/api.ts", "src/server.ts", "src/commands/tool.ts"].map((path) => [path, ""]);
  const files = {
    "package.json": json(manifest),
    "bin/tool.js": 'import "../dist/tool.js";',
    "src/cli/run.ts": 'import "../lib/word.js";',
    "dist/cli/run.js": 'import "../lib/word.js";',
    "src/lib/word.ts": "",
    ...Object.fromEntries(sources),
  };
  expect((await project(files).imported()).settings.main).toBe(entry);
});

test("a workspace that is not installed is drawn by its packages, without tests and output", async () => {
  const names = ["app", "auth", "core", "mail", "store"];
  const { imported, check } = project({
    "tsconfig.json": json({ extends: "@acme/settings/base.json" }),
    ...Object.fromEntries(
      names.flatMap((name) => [
        [`packages/${name}/package.json`, json({ name: `@acme/${name}`, main: "dist/index.js" })],
        [`packages/${name}/src/index.ts`, name === "core" ? "export {};" : 'import "@acme/core";'],
        [`packages/${name}/src/index.test.ts`, 'import "@acme/app";'],
        [`packages/${name}/dist/index.js`, 'import "@acme/app";'],
      ]),
    ),
  });
  const diagram = await imported();
  expect([...diagram.shapes.values()].map(({ label }) => label)).toEqual(names);
  expect([...diagram.connectors.values()].map(({ to }) => to)).toEqual(["core", "core", "core", "core"]);
  expect((await check(diagram)).filter(({ code }) => code !== "not-installed")).toEqual([]);
});

test("a large project keeps only the arrows that no others imply", async () => {
  const layers = [..."abcdefgh"];
  const importsBelow = (index) => layers.slice(index + 1).map((below) => `import "../${below}/index.ts";`);
  const { imported, check } = project(
    Object.fromEntries(layers.map((name, index) => [`src/${name}/index.ts`, importsBelow(index).join("\n")])),
  );
  const diagram = await imported();
  expect([diagram.shapes.size, diagram.connectors.size, diagram.settings.layered]).toEqual([8, 7, true]);
  expect(await check(parse(writeDiagram(diagram)))).toEqual([]);
});

test("one stray import that closes a circle does not turn the layers over", async () => {
  const layers = [..."hgfedcba"];
  const importsOf = (names) => names.map((name) => `import "../${name}/index.ts";`).join("\n");
  const { imported, check } = project({
    ...Object.fromEntries(layers.map((name, index) => [`src/${name}/index.ts`, importsOf(layers.slice(index + 1))])),
    "src/a/stray.ts": importsOf(["h"]),
  });
  const diagram = await imported();
  expect([...diagram.shapes.values()].sort((a, b) => a.at[1] - b.at[1]).map(({ id }) => id)).toEqual(layers);
  expect((await check(diagram)).map(({ code }) => code)).toEqual(["reference-cycle"]);
});

test("`import --link` follows aliases, and the diagram runs from another folder", async () => {
  const cwd = scratch({
    "app/tsconfig.json": json({ compilerOptions: { baseUrl: ".", paths: { "@lib/*": ["src/lib/*"] } } }),
    "app/src/main.ts": 'import { word } from "@lib/word";\nconsole.log(word);',
    "app/src/lib/word.ts": 'export const word = "hello";',
  });
  await cli(["import", "app", "--link", "--out", "docs/map.shapes"], { cwd });
  expect(readFileSync(join(cwd, "docs/map.shapes"), "utf8")).toContain("{ from: main, to: lib }");
  expect(await cli(["run", "docs/map.shapes"], { cwd })).toEqual({ status: 0, stdout: "hello\n", stderr: "" });
});
