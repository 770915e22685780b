import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findPython } from "../../../runtime/python/find.ts";
import { readLibraryFacts } from "../../compiler/csharp/metadata.ts";
import { testWithMono } from "../../testing/mono.ts";
import { cli } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { Workbench } from "../../testing/workbench.ts";
import { importFlowSharp } from "./import.ts";
import { element, fsdOf } from "./testing/fsd.ts";

const bench = new Workbench();
const holding = (kind, id, box, json, more = {}) =>
  element(kind, id, box, { Json: JSON.stringify(json).replaceAll("<", "&lt;"), ...more });
const code = (id, box, Code, kind = "Box", json = {}) => holding(kind, id, box, { Code, ...json });
const step = (id, box, method, ...more) =>
  code(id, box, `namespace App { partial class JobWorkflow { ${method} } }`, ...more);
const says = (id, box) => step(id, box, `void ${id}(Job packet) { System.Console.Write("${id} "); }`);
const leaves = (from, [X, Y], to) =>
  element("DiagonalConnector", "", undefined, {
    StartConnectedShapeId: from,
    EndConnectedShapeId: to,
    StartPoint: `<X>${X}</X><Y>${Y}</Y>`,
  });
const pythonFile = (name, python) => holding("PythonFileBox", name, [0, 0, 99, 99], { python }, { ExtraData: name });

testWithMono("a program runs with the libraries that lie near its file, its decisions and its flow chart", async () => {
  const program = `using System; using Acme.Text; // using Gone;
    namespace App { public class Job {} class Program { static void Main() {
      JobWorkflow.Execute();
      Chart.Run();
      Console.Write(new Loud().Of("hi").Twice() + System.Reflection.Assembly.LoadFrom("Plugin.dll").GetName().Name);
    } } }`;
  const cwd = scratch({
    "Base.cs": "namespace Deep { public static class Case { public static string Up(string s) => s.ToUpper(); } }",
    "Words.cs": `namespace Acme.Text {
      public class Loud { public string Of(string s) => Deep.Case.Up(s); }
      public static class More {
        public static string Twice(this string s) => s + s;
        public static string Twice(this System.Numerics.BigInteger n) => "";
      } }`,
    "Old.cs": "namespace Acme.Text { public class Job {} class Loud {} }",
    "Plugin.cs": "class Plugin {}",
    "Libs/Native.dll": "MZ, but nothing else",
    "Libs/more/.keep": "",
    "Demos/a.fsd": fsdOf(
      code("Program", [0, -90, 99, 40], program),
      element("WorkflowBox", "JobWorkflow", [0, 0, 600, 600]),
      step("First", [100, 50, 100, 40], "bool First(Job packet) => false;", "Diamond"),
      says("Yes", [100, 200, 100, 40]),
      step("Second", [300, 50, 100, 40], "bool Second(Job packet) => false;", "Diamond", { TruePath: "LeftOrRight" }),
      says("Below", [300, 200, 100, 40]),
      leaves("First", [150, 90], "Yes"),
      leaves("First", [200, 70], "Second"),
      leaves("Second", [350, 90], "Below"),
      code(
        "Chart",
        [700, 0, 300, 300],
        'class Chart { public static void Run() { System.Console.Write("chart "); } }',
        "CSharpClassBox",
      ),
      code("Say", [710, 50, 99, 40], 'System.Console.Write("chart ")', "OutputBox"),
    ),
  });
  for (const args of [
    "Libs/more/Base",
    "Libs/Words -r:Libs/more/Base.dll -r:System.Numerics",
    "Libs/Old",
    "Libs/Plugin",
  ]) {
    const [path = "", ...more] = args.split(" ");
    execFileSync("mcs", ["-target:library", `-out:${path}.dll`, `${basename(path)}.cs`, ...more], { cwd });
  }
  const { stderr } = await cli(["import", "Demos/a.fsd", "--out", "a.shapes"], { cwd });
  expect(stderr).toContain('added to `references`: "Plugin.dll", "Words.dll" and "Base.dll".');
  expect(stderr).not.toContain("missing-dll");
  expect(await cli(["run", "a.shapes"], { cwd })).toEqual({ status: 0, stdout: "Below chart HIHIPlugin", stderr: "" });

  const library = readFileSync(join(cwd, "Libs/Words.dll"));
  expect(readLibraryFacts(library)?.types).toEqual(new Map([["Acme.Text", ["Loud", "More"]]]));
  const damage = fc.array(fc.tuple(fc.nat(library.length - 1), fc.nat(255)), { minLength: 20, maxLength: 60 });
  fc.assert(
    fc.property(damage, (changes) => {
      const copy = Buffer.from(library);
      for (const [at, byte] of changes) copy[at] = byte;
      expect(() => readLibraryFacts(copy)).not.toThrow();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("libraries that are not found are named, and those of .NET are listed", () => {
  const source = scratch();
  const uses = code("a", undefined, "using System.Xml.Linq; using Acme.Gone; using Own; namespace App.Own {}");
  const { diagram, diagnostics } = importFlowSharp(fsdOf(uses), "a.fsd", { source });
  expect(diagram.settings.references).toEqual(["System.Xml.Linq.dll"]);
  expect(diagnostics).toMatchObject([
    { code: "missing-dll", message: expect.stringContaining('uses "Acme.Gone", for') },
  ]);
  const listed = holding("AssemblyReferenceBox", "b", undefined, { AssyRef: "C:\\me\\Acme.dll" });
  expect(importFlowSharp(fsdOf(uses, listed), "a.fsd", { source }).diagnostics).toMatchObject([
    { code: "missing-dll", message: expect.stringContaining('"Acme.dll"') },
  ]);
});

test("a diagram of Python files runs the one that no other imports", async ({ skip }) => {
  const cwd = scratch({
    "a.fsd": fsdOf(
      pythonFile("words.py", 'HELLO = "xrange(hello)"\nif __name__ == "__main__": pass'),
      pythonFile("go.py", "import sys, words\nprint(words.HELLO + sys.argv[1])\nsys.exit(3)"),
    ),
  });
  expect((await cli(["import", "a.fsd", "--out", "a.shapes"], { cwd })).stderr).not.toContain("Python 2");
  expect(await cli(["run", "a.shapes"], { cwd, env: { SHAPEWRIGHT_PYTHON: "absent" } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("SHAPEWRIGHT_PYTHON names absent"),
  });
  try {
    findPython([cwd]);
  } catch {
    skip("it needs Python");
  }
  expect(await cli(["run", "a.shapes", "--", "!"], { cwd })).toEqual({
    status: 3,
    stdout: "xrange(hello)!\n",
    stderr: "",
  });
});

test("Python 2 is pointed out, and so is a Python entry that no shape holds", async () => {
  const { diagram, diagnostics } = importFlowSharp(fsdOf(pythonFile("a.py", 'print "hi"')), "a.fsd");
  expect(diagnostics).toMatchObject([{ code: "python-2" }]);
  const shapes = new Map([...diagram.shapes, ["idle", { id: "idle", kind: "code", code: "console.log(1);" }]]);
  expect((await bench.compiler.check({ ...diagram, shapes, settings: { main: "b.py" } })).diagnostics).toMatchObject([
    { code: "missing-file" },
    { code: "ignored-field", shape: "idle" },
  ]);
});
