import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { assemblyAlone } from "../../../common/edit/extract.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { samplesFolder } from "../../platform/install-paths.ts";
import { testWithMono } from "../../testing/mono.ts";
import { cli } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { diagramText, parse, Workbench } from "../../testing/workbench.ts";

const bench = new Workbench();
const text = (shapes, links = [], settings = {}) =>
  JSON.stringify({ ...JSON.parse(diagramText(shapes, links)), language: "csharp", ...settings });
const check = async (shapes, links?, settings?) =>
  (await bench.compiler.check(parse(text(shapes, links, settings)))).diagnostics;
const main = (body) => `class Program { static void Main() {\n${body}\n} }`;
const step = (name, more = {}) => ({
  in: "flow",
  label: name,
  code: `namespace App { public partial class JobWorkflow { void ${name}(Job packet) {} } }`,
  ...more,
});
const FLOW = {
  app: main(""),
  job: "namespace App { public class Job {} }",
  flow: { kind: "workflow", label: "JobWorkflow" },
  a: step("A"),
  b: step("B"),
};

testWithMono("the sample builds a DLL and a program, and runs", async () => {
  const [file, out] = [join(samplesFolder, "csharp.shapes"), scratch()];
  expect(await cli(["run", file, "--", "4"])).toEqual({ status: 0, stdout: "500 g of flour for 4\n", stderr: "" });
  expect(JSON.parse((await cli(["build", file, "--out", out, "--json"])).stdout).built).toEqual(["kitchen", "main"]);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(["kitchen.dll", "main.exe"]));
  expect(execFileSync("mono", [join(out, "main.exe")], { encoding: "utf8" })).toBe("750 g of flour for 6\n");
});

testWithMono("an error lands on its shape and line, whatever the label", async () => {
  const app = { label: '-out:"x" é, $(y)', code: main('int n = "text";') };
  expect(await check({ app })).toMatchObject([{ code: "CS0029", shape: "app", line: 2, column: 9 }]);
});

testWithMono(
  "a type from an assembly that is not referenced offers the arrow; only what changed is built again",
  async () => {
    const shapes = {
      app: main("new Tool();"),
      lib: { kind: "assembly" },
      tool: { in: "lib", code: "public class Tool {}" },
    };
    expect(await check(shapes)).toMatchObject([
      { code: "missing-reference", line: 2, fix: { from: "app", to: "lib" } },
    ]);
    expect((await bench.compiler.build(parse(text(shapes, ["app>lib"])))).modules).toMatchObject({
      built: ["main"],
      cached: ["lib"],
    });
  },
);

testWithMono("a step without its method is told what to write", async () => {
  const found = await check({ ...FLOW, b: step("B", { label: "Ship it(); //" }) }, ["a>b"]);
  expect(found).toMatchObject([{ shape: "b", help: expect.stringContaining("void ShipIt(Job packet)") }]);
});

testWithMono("a listed DLL and a file shape are beside the program, and a missing DLL is named", async () => {
  const app = main(
    'System.Console.Write(Extra.Word + System.IO.File.ReadAllText("a.txt")); throw new System.Exception();',
  );
  const folder = scratch({
    "libs/Extra.cs": 'public class Extra { public static string Word = "from "; }',
    "a.shapes": text({ app: { label: "App", code: app }, file: { kind: "file", label: "a.txt", code: "a file" } }, [], {
      references: ["libs/Extra.dll"],
    }),
  });
  execFileSync("mcs", ["-target:library", "libs/Extra.cs"], { cwd: folder });
  expect(await cli(["run", "a.shapes"], { cwd: folder })).toMatchObject({
    status: 1,
    stdout: "from a file",
    stderr: expect.stringMatching(/App\.cs:2\b/),
  });
  for (const name of ["Gone.dll", "libs/Gone.dll"])
    expect(await check({ app: main("") }, [], { references: [name] })).toMatchObject([
      { code: "missing-dll", message: expect.stringContaining(name) },
    ]);
});

const returning = (type, body = "=> default;") => ({
  a: step("A", {
    code: `namespace App { enum Size { Small, Large } partial class JobWorkflow { ${type} A(Job packet) ${body} } }`,
  }),
});
const to = (fields) => [{ from: "a", to: "b", ...fields }];

test.each([
  ["unsupported", "approval", { a: step("A", { kind: "approval" }) }, ["a>b"]],
  ["step-function", "async void", returning("async void", "{}"), ["a>b"]],
  ["step-function", "nothing to store", { a: step("A", { into: "X" }) }, ["a>b"]],
  ["bad-expression", "`into`", { a: { ...returning("int").a, into: "X = 1; Y" } }, ["a>b"]],
  ["bad-expression", "`forEach`", { a: step("A", { forEach: "x); Go(" }) }, ["a>b"]],
  ["bad-expression", "condition", {}, to({ if: "true) return packet; if (true" })],
  ["bad-expression", "`errorMatch`", {}, to({ onError: true, errorMatch: "(" })],
  ["impossible-value", "cannot return 1", {}, to({ when: 1 })],
  ["impossible-value", 'cannot return "Lage"', returning("Size"), to({ when: ["Small", "Lage"] })],
  ["unrouted-value", '"Large"', returning("Size"), to({ when: "Small" })],
  ["unrouted-value", "false", returning("Task<bool>"), to({ when: true })],
])("%s is reported for %s", async (code, words, shapes, links) => {
  expect(await check({ ...FLOW, ...shapes }, links)).toContainEqual(
    expect.objectContaining({ code, shape: "a", message: expect.stringContaining(words) }),
  );
});

testWithMono("a type error in a condition or an option is told once, on its connector or step", async () => {
  const shapes = { ...FLOW, ...returning("int"), b: step("B", { forEach: "packet.Gone", retry: { attempts: 2 } }) };
  const links = [...to({ when: "text" }), ...to({ if: "packet.Nope // why" }), { from: "b", to: "a", onError: true }];
  expect(await check({ ...shapes, a: { ...shapes.a, start: true } }, links)).toMatchObject([
    { shape: "a", connector: expect.any(String), message: expect.stringContaining('leads to "B"') },
    { shape: "a", connector: expect.any(String), code: "CS1061", message: expect.stringContaining("Nope") },
    { shape: "b", code: "CS1061", message: expect.stringContaining("Gone") },
  ]);
});

test.runIf(process.platform === "linux")("without Mono, a build says what to install", async () => {
  const result = await cli(["run", join(samplesFolder, "csharp.shapes")], { env: { PATH: scratch() } });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("apt install mono-mcs mono-runtime") });
});

testWithMono("an assembly that moves to a file of its own stays C#, which TypeScript cannot take in", async () => {
  const shapes = {
    lib: { kind: "assembly" },
    n: { in: "lib", code: "public class Seven { public const int N = 7; }" },
  };
  const alone = assemblyAlone(new DiagramStore(parse(text(shapes))), "lib", () => "");
  writeFiles(bench.folder, { "lib.shapes": writeDiagram(alone), "plain.shapes": diagramText(shapes) });
  const lib = { kind: "assembly", source: "lib.shapes" };
  const app = main("System.Console.WriteLine(Seven.N);");
  expect(await check({ app, lib }, ["app>lib"])).toEqual([]);
  expect(await check({ app, lib: { ...lib, source: "plain.shapes" } }, ["app>lib"])).toMatchObject([
    { code: "bad-source", severity: "warning" },
  ]);
  expect(await bench.check({ lib })).toMatchObject([
    { code: "bad-source", severity: "error", message: expect.stringContaining("is a C# diagram") },
  ]);
});

testWithMono("a comment does not make a step asynchronous, and an iterator is reported", async () => {
  const a = step("A", { code: `// The async twin of A(job) is gone.\n${FLOW.a.code}` });
  const code = FLOW.b.code.replace("void", "System.Collections.IEnumerable").replace("{}", "{ yield break; }");
  expect(await check({ ...FLOW, a, b: step("B", { code }) }, ["a>b"])).toMatchObject([
    { code: "idle-generator", severity: "warning", shape: "b" },
  ]);
});
