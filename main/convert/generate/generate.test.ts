import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diagramOf } from "../../compiler/testing/graph-diagram.ts";
import { Dice, randomGraph } from "../../compiler/testing/random-graph.ts";
import { installRoot, samplesFolder } from "../../platform/install-paths.ts";
import { CLI, cli, PATIENTLY, startNode } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { diagramText, type Shapes } from "../../testing/workbench.ts";

const STRICT = Object.fromEntries(
  `strict noUnusedLocals noUnusedParameters noImplicitReturns noImplicitOverride noFallthroughCasesInSwitch
   exactOptionalPropertyTypes noUncheckedIndexedAccess noPropertyAccessFromIndexSignature isolatedModules declaration`
    .split(/\s+/)
    .map((option) => [option, true]),
);

function project(type: string, options: object, files: Record<string, string>) {
  const compilerOptions = {
    ...STRICT,
    target: "es2020",
    skipLibCheck: true,
    types: ["node"],
    rootDir: ".",
    ...options,
  };
  const cwd = scratch({
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    ...files,
  });
  symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  const node = (...args: string[]) => startNode(args, { cwd }).finished;
  return {
    cwd,
    node,
    generate: (...args: string[]) => cli(["generate", "app.shapes", "--out", "src/made", ...args], { cwd }),
    typeErrors: async () => (await node("node_modules/typescript/bin/tsc")).stdout,
    read: (path: string) => readFileSync(join(cwd, path), "utf8"),
  };
}

const SHAPES: Shapes = {
  app: 'export function main() { console.log("main ran"); }',
  lib: { kind: "assembly" },
  job: { in: "lib", code: "export interface Job { seen: string[] }\nexport type ExecuteOptions = 1;" },
  flow: { kind: "workflow", label: "Flow", in: "lib", packet: "Job" },
  page: { kind: "file", label: "page.txt", code: "page" },
  count: {
    in: "flow",
    retry: { attempts: 2 },
    code: `import { state } from "@/state";
export function count(packet: Job, step: StepContext) { packet.seen.push(\`\${++state.runs} \${step.attempt}\`); }`,
  },
  read: {
    in: "flow",
    timeoutMs: 60_000,
    code: `import { readFileSync } from "node:fs";
import { join } from "node:path";
export async function read(packet: Job) {
  packet.seen.push(readFileSync(new URL("data.txt", import.meta.url), "utf8"), readFileSync(join(__dirname, "data.txt"), "utf8"));
  packet.seen.push(readFileSync(new URL("page.txt", import.meta.url), "utf8"), require("./data.json").word);
  packet.seen.push(\`\${(await import("./src/state.ts")).state.runs}\`);
}`,
  },
};

test.each([
  ["module", { module: "nodenext", verbatimModuleSyntax: true }, ".js"],
  ["module", { module: "esnext", moduleResolution: "bundler", rewriteRelativeImportExtensions: true }, ".ts"],
  ["commonjs", { module: "nodenext" }, ""],
])("generated code passes tsc and shares the app's state: %s, %j", async (type, options, ending) => {
  const { generate, typeErrors, node } = project(
    type,
    { ...options, paths: { "@/*": ["./src/*"] } },
    {
      "app.shapes": JSON.stringify({ ...JSON.parse(diagramText(SHAPES, ["count>read"])), tsconfig: "tsconfig.json" }),
      "data.txt": "data",
      "data.json": '{ "word": "json" }',
      "src/state.ts": "export const state = { runs: 10 };",
      "src/main.ts": `import { Flow, count, type Job, type StepContext } from "./made/index${ending}";
import { state } from "./state${ending}";
const job: Job = { seen: [] };
count(job, { attempt: 7 } as StepContext);
void Flow.Execute(job).then(() => console.log(job.seen.join(), state.runs));`,
    },
  );
  expect(await generate()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Generated/) });
  expect(await typeErrors()).toBe("");
  expect(await node("src/main.js")).toMatchObject({ stdout: "11 7,12 1,data,data,page,json,12 12\n", stderr: "" });
});

test("the code of random workflows and of model steps passes the strictest options", async () => {
  const dice = new Dice(1);
  const [shapes, links] = diagramOf(Array.from({ length: 15 }, (_, index) => randomGraph(dice, `G${index}`)));
  const { cwd, generate, typeErrors } = project(
    "module",
    { module: "nodenext", noEmit: true, allowUnreachableCode: false, allowUnusedLabels: false },
    { "app.shapes": diagramText(shapes, links) },
  );
  expect((await generate()).status).toBe(0);
  for (const name of ["agent", "support-triage"]) {
    writeFiles(cwd, { [`${name}.shapes`]: readFileSync(join(samplesFolder, `${name}.shapes`)) });
    const { stderr } = await cli(["generate", `${name}.shapes`, "--out", `src/${name}`], { cwd });
    expect(stderr).toContain('imports "ai", which no package.json lists');
  }
  const faults = (await typeErrors()).split("\n").filter((line) => !/TS4111: Property 'G/.test(line));
  // The steps themselves, and the fields that connectors read, were written for looser options.
  expect(faults.filter((line) => /^src\/(.*(_runtime|workflow|index\.ts)|made\/g\d+\.ts)/.test(line))).toEqual([]);
});

test("every part of the runtime that can be generated needs no library newer than ES2020", async () => {
  const args = ["node_modules/typescript/bin/tsc", "--project", "runtime", "--lib", "es2020"];
  const { stdout } = await startNode(args, { cwd: installRoot }).finished;
  const faulty = [...stdout.matchAll(/^runtime\/([^(]+)/gm)].map(([, file]) => file);
  const isOnlyExported = (file) => /^(deploy|durable|project|service)\/|^(otlp|packet-log|snapshot)\.ts/.test(file);
  expect(faulty.some(isOnlyExported)).toBe(true);
  expect(faulty.filter((file) => !isOnlyExported(file))).toEqual([]);
});

test("--check finds a stale folder, and only generated files are replaced or removed", async () => {
  const { cwd, generate, read } = project(
    "module",
    {},
    {
      "app.shapes": diagramText({ one: "export const one = 1;", two: "export const two = 2;", kept: "export {};" }),
      "src/made/mine.ts": "mine",
    },
  );
  expect((await generate("--check")).status).toBe(1);
  expect(existsSync(join(cwd, "src/made/index.ts"))).toBe(false);
  await generate();
  writeFiles(cwd, { "src/made/one.ts": read("src/made/one.ts").replaceAll("\n", "\r\n") });
  expect(await generate("--check")).toMatchObject({ status: 0, stderr: expect.stringContaining("up to date") });

  writeFiles(cwd, { "app.shapes": diagramText({ one: "export const one = 3;", mine: "export const mine = 1;" }) });
  expect(await generate()).toMatchObject({ status: 1, stderr: expect.stringContaining('did not write "mine.ts"') });
  expect([read("src/made/mine.ts"), read("src/made/one.ts")]).toEqual(["mine", expect.stringContaining("= 1")]);

  writeFiles(cwd, { "app.shapes": diagramText({ one: "export const one = 3;" }), "src/made/kept.ts": "taken over" });
  expect(await generate("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("two.ts") });
  expect((await generate()).status).toBe(0);
  expect([existsSync(join(cwd, "src/made/two.ts")), read("src/made/kept.ts")]).toEqual([false, "taken over"]);

  writeFiles(cwd, { "other.shapes": diagramText({}) });
  const other = await cli(["generate", "other.shapes", "--out", "src/made"], { cwd });
  expect(other).toMatchObject({ status: 1, stderr: expect.stringContaining("holds the code of ../../app.shapes") });
  expect((await cli(["generate", "other.shapes"], { cwd })).status).toBe(2);
});

test("a diagram can generate into its own linked assembly, and exports a linked step by its label", async () => {
  const shapes = {
    app: { kind: "assembly", files: ["src/**"] },
    flow: { kind: "workflow", label: "Flow", packet: "Order" },
    price: { in: "flow", label: "Set price", file: "src/price.ts", start: true },
  };
  const { generate, typeErrors, node } = project(
    "module",
    { module: "nodenext" },
    {
      "app.shapes": diagramText(shapes, ["flow>app"]),
      "src/price.ts": "export interface Order { n: number }\nexport default (order: Order) => { order.n++; };",
      "src/main.ts":
        'import { Flow, setPrice } from "./made/index.js";\nconst order = { n: 0 };\nsetPrice(order);\nconsole.log(Flow.Execute(order));',
    },
  );
  expect((await generate()).status).toBe(0);
  expect(await generate("--check")).toMatchObject({ status: 0 });
  expect(await typeErrors()).toBe("");
  expect((await node("src/main.js")).stdout).toBe("{ n: 2 }\n");
});

test("--watch follows edits into the diagram's own folder, and outlives an error", async () => {
  const text = (code: string) => JSON.stringify({ shapewright: 1, generate: "made", shapes: { one: { code } } });
  const cwd = scratch({ "flows/app.shapes": text("export const one = 1;") });
  const { child } = startNode([CLI, "generate", "flows/app.shapes", "--watch"], { cwd });
  let said = "";
  child.stderr?.on("data", (chunk) => (said += chunk));
  await expect.poll(() => said, PATIENTLY).toContain("Waiting");
  writeFileSync(join(cwd, "flows/app.shapes"), text("export const one: string = 2;"));
  await expect.poll(() => said, PATIENTLY).toContain("TS2322");
  writeFileSync(join(cwd, "flows/app.shapes"), text("export const one = 3;"));
  await expect.poll(() => readFileSync(join(cwd, "flows/made/one.ts"), "utf8"), PATIENTLY).toContain("one = 3");
});
