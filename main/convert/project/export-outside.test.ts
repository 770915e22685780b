import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installRoot } from "../../platform/install-paths.ts";
import { removeTree } from "../../platform/remove.ts";
import { cli, startNode } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";

type Files = Record<string, string>;

const diagram = (code: string, more: object = {}, shapes: object = {}): string =>
  JSON.stringify({ shapewright: 1, ...more, shapes: { app: { code }, ...shapes } });
const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

/** Exports a diagram and removes its folder. Gives the project, whose tools are found above it. */
async function exported(source: string, file = "app.shapes"): Promise<string> {
  const above = scratch();
  symlinkSync(join(installRoot, "node_modules"), join(above, "node_modules"), "junction");
  const result = await cli(["export", file, "--out", join(above, "project")], { cwd: source });
  expect(result.status, result.stderr).toBe(0);
  removeTree(source);
  return join(above, "project");
}

async function printedBy(cwd: string, env?: NodeJS.ProcessEnv): Promise<string> {
  const steps = [join(installRoot, "node_modules/typescript/bin/tsc"), "build.mjs"].map(
    (file) => startNode([file], { cwd }).finished,
  );
  for (const result of await Promise.all(steps)) expect(result).toEqual({ status: 0, stdout: "", stderr: "" });
  const { stdout, stderr } = await startNode([join(cwd, "dist/main.mjs")], { cwd: scratch(), env }).finished;
  return stdout + stderr;
}

test("files find their data, their workers and what they name as they run, and each is evaluated once", async () => {
  const code = `import { fork } from "node:child_process";
    import { once } from "node:events";
    import { readdirSync, readFileSync } from "node:fs";
    import { join } from "node:path";
    import { Worker } from "node:worker_threads";
    import { load, sql } from "../lib/index.ts";
    import { word } from "#words";
    import Old = require("./old.cjs");
    const language: string = "de";
    console.log(sql, word, (await import(\`./words/\${language}.js\`)).word, require("./words/" + language).word, await load("a"));
    console.log(readdirSync(join(__dirname, "words")), readFileSync(join(__dirname, "note.txt"), "utf8"), Old);
    console.log(await once(new Worker(new URL("./thread.ts", import.meta.url)), "message"));
    console.log(require.main === module, process.argv[1] === __filename);
    await once(fork(join(import.meta.dirname, "child.ts")), "exit");`;
  const source = scratch({
    "app/app.shapes": diagram(code, {}, { note: { kind: "file", label: "note.txt", code: "note" } }),
    "app/words/de.ts": 'console.log("evaluated");\nexport const word: string = "hallo";',
    "app/old.cjs": 'module.exports = require("./old.json").n + require("node:path").basename(__filename);',
    "package.json": '{ "imports": { "#words": "./app/words/de.ts" } }',
    "app/old.json": '{ "n": 1 }',
    "app/thread.ts":
      'import { parentPort } from "node:worker_threads";\nimport { sql } from "../lib/db";\nparentPort!.postMessage(await sql);',
    "app/child.ts": 'console.log("child" as string);',
    "lib/index.ts":
      'export * from "./db";\nexport const load = async (name: string) => (await import("./plugins/" + name)).default;',
    "lib/db.ts":
      'import { readFileSync } from "node:fs";\nfunction process() {}\nexport const sql = readFileSync(new URL("./q.sql", import.meta.url), "utf8");',
    "lib/plugins/a.ts": 'export default "plug-in";',
    "lib/q.sql": "select 1",
  });
  expect(await printedBy(await exported(source, "app/app.shapes"))).toBe(
    "evaluated\nselect 1 hallo hallo hallo plug-in\n[ 'de.ts' ] note 1old.cjs\n[ 'select 1' ]\ntrue true\nchild\n",
  );
});

test("aliases, ambient types, JSX and decorator metadata go by the tsconfig", async () => {
  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    jsx: "react",
    jsxFactory: "h",
    paths: { "@/*": ["./lib/*"] },
  };
  const code = `import { Mark, Size, h } from "@/index";
    import type { Row } from "./types/row";
    class Box { @Mark size!: Size; }
    const row: Row & Ambient = { n: 1, m: 2 };
    const name: string = "late";
    console.log(<b />, row, Box.name, (await import(\`@/\${name}.ts\`)).late);`;
  const source = scratch({
    "app.shapes": diagram("", { tsconfig: "tsconfig.json" }, { app: { language: "tsx", code } }),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "types/global.d.ts":
      "interface Ambient { m: number }\ndeclare namespace JSX { interface IntrinsicElements { b: {} } }",
    "types/row.d.ts": "export interface Row { n: number }",
    "lib/index.ts":
      'import { Other } from "./mark";\nexport { Mark, Size, Shown, h } from "@/mark";\nexport { Other };',
    "lib/late.ts": "export const late = 3;",
    "lib/more.ts": "export {};",
    "lib/mark.ts": `/// <reference path="./more.ts" />
      Object.assign(Reflect, { metadata: (_: string, type: Function) => () => console.log(type.name) });
      export enum Size { Big = "big" }
      interface Shown {}
      export { Shown };
      export type Other = 1;
      export const h = (tag: string) => tag;
      export function Mark(_target: object, _key: string) {}`,
  });
  expect(await printedBy(await exported(source))).toBe("String\nb { n: 1, m: 2 } Box 3\n");
});

test("packages are left to npm, CommonJS has all its names, and .env is loaded but not copied", async () => {
  const installed = under("node_modules/old", {
    "package.json": '{ "name": "old", "version": "1.2.3" }',
    "index.js":
      'Object.assign(exports, { __esModule: true, default: "main", ["na" + "me"]: require("node:path").basename(__dirname) });',
  });
  const code = `import main, { name } from "old"; import { kind } from "shared";
    console.log(main, name, (await import("old")).name, kind, process.env.FIRST, process.env.SECOND);
    console.log(require("node:fs").existsSync(__dirname + "/node_modules/old/index.js"));`;
  const source = scratch({
    ...installed,
    "app.shapes": diagram(code, { dependencies: { old: "catalog:", shared: "workspace:*" }, allowScripts: ["old"] }),
    "shared/package.json": '{ "name": "shared", "type": "module", "exports": "./index.ts" }',
    "shared/index.ts": 'import all from "old";\nexport const kind: string = typeof all;',
    ".env": "FIRST=secret",
  });
  symlinkSync(join(source, "shared"), join(source, "node_modules/shared"), "junction");
  const project = await exported(source);
  const { dependencies, allowScripts } = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
  expect([dependencies, allowScripts]).toEqual([{ old: "^1.2.3" }, { esbuild: true, old: true }]);
  expect([".env", "local/.env", "loader.mjs"].filter((name) => existsSync(join(project, name)))).toEqual([]);
  writeFiles(project, { ...installed, ".env": "\ufeffFIRST=file\nSECOND=file" });
  expect(await printedBy(project, { SECOND: "set" })).toBe("main old old object file set\ntrue\n");
});

test("an included diagram keeps its folder, and a build keeps what the program wrote", async () => {
  const greet = `import { readFileSync } from "node:fs";
    export const greet = async (name: string) => readFileSync(new URL("./hi.txt", import.meta.url), "utf8") + (await import(\`./names/\${name}.ts\`)).default;`;
  const code = `import { appendFileSync, readFileSync } from "node:fs";
    const log = new URL("./logs/runs.txt", import.meta.url);
    appendFileSync(log, "x");
    console.log(await greet("ada"), readFileSync(log, "utf8"));`;
  const source = scratch({
    "app.shapes": diagram(
      code,
      { connectors: [{ from: "app", to: "lib" }] },
      { lib: { kind: "assembly", source: "lib/lib.shapes" } },
    ),
    "lib/lib.shapes": diagram("", {}, { lib: { kind: "assembly" }, greet: { in: "lib", code: greet } }),
    "lib/hi.txt": "Hi ",
    "lib/names/ada.ts": 'export default "Ada";',
  });
  mkdirSync(join(source, "logs"));
  const project = await exported(source);
  expect([await printedBy(project), await printedBy(project)]).toEqual(["Hi Ada x\n", "Hi Ada xx\n"]);
});
