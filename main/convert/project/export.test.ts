import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import type { Diagram } from "../../../common/diagram/model.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { installRoot, samplesFolder } from "../../platform/install-paths.ts";
import { CLI, cli, PATIENTLY, type Started, startNode } from "../../testing/processes.ts";
import { lacksPython, pythonExecutable } from "../../testing/python.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { diagramText, parse, Workbench } from "../../testing/workbench.ts";
import { exportProject, projectOf } from "./export.ts";

const bench = new Workbench();
const packages = join(installRoot, "node_modules");
// Model samples need a stand-in, and the order service is tested as an exported server.
const samples = readdirSync(samplesFolder).filter(
  (name) =>
    name.endsWith(".shapes") &&
    !/^(csharp|support-triage|agent|support-agent|order-service)\./.test(name) &&
    !(lacksPython && name === "outliers.shapes"),
);
/** PATH is bare, so nothing speaks aloud. */
const quiet = (): NodeJS.ProcessEnv => ({ PORT: "0", PATH: scratch(), SHAPEWRIGHT_PYTHON: pythonExecutable });

/** Type-checks, builds and starts an exported project, as its npm scripts do. */
async function startProject(cwd: string): Promise<Started> {
  symlinkSync(packages, join(cwd, "node_modules"), "junction");
  const steps = [join(packages, "typescript/bin/tsc"), "build.mjs"].map((file) => startNode([file], { cwd }).finished);
  for (const result of await Promise.all(steps)) expect(result).toEqual({ status: 0, stdout: "", stderr: "" });
  return startNode(["dist/main.mjs"], { cwd, env: quiet() });
}

/** What a program prints, or what a server answers. */
async function behaviourOf({ child, finished }: Started): Promise<unknown> {
  let printed = "";
  child.stdout?.on("data", (text: string) => (printed += text));
  const url = (): string | undefined => /Listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(printed)?.[1];
  await expect.poll(() => url() ?? child.exitCode, PATIENTLY).not.toBeNull();
  if (!url()) return finished;
  const answers: unknown[] = [];
  for (const path of ["/", "/icon.svg", "/ST_Text?text=Hi", "/missing"]) {
    const response = await fetch(url() + path);
    answers.push([response.status, response.headers.get("content-type"), await response.text()]);
  }
  return answers;
}

async function exported(diagram: Diagram, out = scratch()): Promise<string> {
  const found = await exportProject(bench.compiler, diagram, "My App!", out);
  expect(found.filter(({ severity }) => severity === "error")).toEqual([]);
  return out;
}

test.each(samples)("%s, exported, passes tsc and behaves as under run", async (name) => {
  const [file, out] = [join(samplesFolder, name), scratch()];
  const [original, result] = await Promise.all([
    behaviourOf(startNode([CLI, "run", file], { cwd: scratch(), env: quiet() })),
    cli(["export", file, "--target", "project", "--out", out]),
  ]);
  expect(result.status, result.stderr).toBe(0);
  expect(original).not.toMatchObject({ status: 1 });
  expect(await behaviourOf(await startProject(out))).toEqual(original);
});

test("odd labels, assets, carried files and packages survive", async () => {
  writeFiles(bench.folder, {
    "package.json": '{ "dependencies": { "zod": "^4.0.0" } }',
    "util/twice.ts": 'import { two } from "../two.js";\nexport const twice = (n: number) => n * two;',
    "two.ts": 'import * as z from "zod";\nexport const two = z.number().parse(2);',
  });
  symlinkSync(packages, join(bench.folder, "node_modules"), "junction");
  const read = `import { readFileSync } from "node:fs"; import { twice } from "./util/twice"
    export const read = (step?: StepContext) => readFileSync(new URL("package.json", import.meta.url), "utf8") + twice(2)`;
  const shapes = {
    app: { label: "Main", code: "export function main() { console.log(read()) }" },
    lib: { kind: "assembly", label: "../My Lib" },
    read: { label: "index", in: "lib", code: read },
    data: { kind: "file", label: "package.json", code: "asset " },
  };
  const out = await exported(parse(diagramText(shapes, ["app>lib"])));
  expect(readFileSync(join(out, "src/main-2.ts"), "utf8")).toBe(
    'import { read } from "./my-lib/index.ts";\n\nexport function main() {\n  console.log(read());\n}\n',
  );
  const manifest: unknown = JSON.parse(readFileSync(join(out, "package.json"), "utf8"));
  expect(manifest).toMatchObject({ name: "my-app", dependencies: { zod: "^4.0.0" } });
  expect((await (await startProject(out)).finished).stdout).toBe("asset 4\n");
});

test("an export replaces its own files, and nobody else's", async () => {
  const [first, second] = [parse(diagramText({ old: "console.log(1)" })), parse(diagramText({ fresh: "" }))];
  await expect(exported(first, scratch({ "notes.txt": "mine" }))).rejects.toThrow("it is not empty");
  const out = await exported(first);
  writeFiles(out, { "notes.txt": "mine" });
  await exported(second, out);
  expect(["src/old.ts", "src/fresh.ts", "notes.txt"].filter((name) => !existsSync(join(out, name)))).toEqual([
    "src/old.ts",
  ]);
  writeFiles(out, { "src/fresh.ts": "// my work" });
  await expect(exported(first, out)).rejects.toThrow('changes made to "src/fresh.ts"');
});

test("a diagram with an error writes nothing", async () => {
  const out = scratch();
  const found = await exportProject(bench.compiler, parse(diagramText({ app: "nothing()" })), "app", out);
  expect(found.map(({ code }) => code)).toEqual(["TS2304"]);
  expect(readdirSync(out)).toEqual([]);
});

test("a package brings its @types along, and one without types is declared", async () => {
  const folder = scratch({
    "node_modules/typed/package.json": '{ "version": "1.0.0" }',
    "node_modules/typed/index.js": "exports.a = 1;",
    "node_modules/@types/typed/package.json": '{ "version": "1.2.3" }',
    "node_modules/@types/typed/index.d.ts": "export const a: number;",
    "node_modules/bare/package.json": '{ "version": "1.0.0" }',
    "node_modules/bare/index.js": "exports.b = 2;",
  });
  const compiler = new Compiler(join(folder, "app.shapes"));
  onTestFinished(() => compiler.dispose());
  const diagram = parse(
    diagramText({ app: 'import { a } from "typed"; import { b } from "bare"; console.log(a, b);' }),
  );
  const dependencies = { typed: "^1.0.0", bare: "^1.0.0" };
  const { files } = await projectOf(compiler, { ...diagram, settings: { dependencies } }, "app");
  const manifest: unknown = JSON.parse(String(files?.get("package.json")));
  expect(manifest).toMatchObject({ dependencies: { ...dependencies, "@types/typed": "^1.2.3" } });
  expect(files?.get("src/untyped-packages.d.ts")).toBe('declare module "bare";\ndeclare module "bare/*";\n');
});
