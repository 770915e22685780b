import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, cli, isRunning, startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { diagramText } from "../../testing/workbench.ts";

function project(code: string) {
  const [cwd, temp] = [scratch({ "sub/a.shapes": diagramText({ app: { label: "App", code } }) }), scratch()];
  return { cwd, temp, env: { TMPDIR: temp, TEMP: temp } };
}

test("run passes on arguments, input and status, in the caller's folder, and leaves no temp files", async () => {
  const place = project(`export async function main(args: string[]) {
    for await (const input of process.stdin) console.log(process.cwd(), args.join(), String(input));
    process.exitCode = 7; }`);
  const { child, finished } = startNode([CLI, "run", "sub/a.shapes", "--", "--json", "a b"], place);
  child.stdin?.end("typed");
  expect(await finished).toEqual({ status: 7, stdout: `${place.cwd} --json,a b typed\n`, stderr: "" });
  expect(readdirSync(place.temp)).toEqual([]);
});

test.skipIf(process.platform === "win32")("a signal ends the program and removes the temp files", async () => {
  const place = project("console.log(String(process.pid)); while (true) {}");
  const { child, finished, printed } = startNode([CLI, "run", "sub/a.shapes"], place);
  const pid = Number(await printed(/\d+\n/));
  child.kill("SIGTERM");
  expect((await finished).status).toBe(143);
  expect([isRunning(pid), readdirSync(place.temp)]).toEqual([false, []]);
});

test("build runs nothing, and writes a folder that plain node runs", async () => {
  const place = project('console.log("ran");');
  const { status, stdout } = await cli(["build", "sub/a.shapes", "--out", "out", "--json", "--keep-temp"], place);
  expect([status, JSON.parse(stdout)]).toEqual([0, { ok: true, built: ["main"], cached: [], diagnostics: [] }]);
  expect(readdirSync(place.temp)).toHaveLength(1);
  expect((await startNode(["out/main.mjs"], place).finished).stdout).toBe("ran\n");
});

test("a fault gives status 1, its place, and no output", async () => {
  const place = project('console.log("ran");\nconst n: number = "";');
  const [run, check, build] = await Promise.all([
    cli(["run", "sub/a.shapes"], place),
    cli(["check", "sub/a.shapes", "--json"], place),
    cli(["build", "sub/a.shapes", "--out", "out"], place),
  ]);
  expect(run).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("App:2:7: error TS2322") });
  expect(JSON.parse(check.stdout)).toMatchObject({ ok: false, diagnostics: [{ shape: "app", line: 2, column: 7 }] });
  expect([check.status, build.status, existsSync(join(place.cwd, "out"))]).toEqual([1, 1, false]);
  expect(readdirSync(place.temp)).toEqual([]);
});

test("a stack names the step and its workflow, without the frames of a retry or a timeout", async () => {
  const code = 'export async function pay(packet: object) { throw new Error("no"); }';
  const shapes = {
    flow: { kind: "workflow", label: "JobWorkflow", packet: "object" },
    pay: { in: "flow", label: "Pay", retry: { attempts: 2 }, timeoutMs: 60_000, code },
    app: "await JobWorkflow.Execute({}).catch((error) => console.log(error.stack));",
  };
  const { stdout } = await cli(["run", "a.shapes"], { cwd: scratch({ "a.shapes": diagramText(shapes) }) });
  expect(stdout).toMatch(/^Error: no\n +at pay \(Pay:1:\d+\)\n.*JobWorkflow:/);
  expect(stdout).not.toContain("shapewright:");
});

test("layout untangles a heap of steps, and then has nothing more to do", async () => {
  const step = "{ in: flow, at: [0, 0, 176, 80] }";
  const cwd = scratch({
    heap: `shapewright: 1\nshapes: { flow: { kind: workflow }, a: ${step}, b: ${step} }\nconnectors: [{ from: b, to: a }]`,
  });
  const layout = async () => [(await cli(["layout", "heap"], { cwd })).status, readFileSync(join(cwd, "heap"), "utf8")];
  const first = await layout();
  expect(first).toEqual([0, expect.stringMatching(/a:\s+in: flow\s+at: \[256, 48, .*b:\s+in: flow\s+at: \[24, 48, /s)]);
  expect(await layout()).toEqual(first);
});

test("fmt rewrites a good file and leaves a bad one", async () => {
  const cwd = scratch({ good: "shapes: { b: {}, a: { label: 'A' } }\r\nshapewright: 1", bad: "shapewright: [" });
  const results = await Promise.all(["good", "bad"].map((file) => cli(["fmt", file], { cwd })));
  expect(results.map(({ status }) => status)).toEqual([0, 1]);
  expect(readFileSync(join(cwd, "good"), "utf8")).toBe(
    "shapewright: 1\nshapes:\n  a:\n    label: A\n  b: {}\nconnectors:\n",
  );
  expect(readFileSync(join(cwd, "bad"), "utf8")).toBe("shapewright: [");
});

test.each([
  "frobnicate",
  "check gone.shapes",
  "check sub",
  "check sub/a.shapes/x",
  "build sub/a.shapes",
  "build sub/a.shapes --out=",
])("`%s` is a wrong call", async (call) => {
  expect(await cli(call.split(" "), project(""))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^error: /),
  });
});
