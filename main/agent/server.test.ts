import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, onTestFinished, test } from "vitest";
import { CLI, cli } from "../testing/processes.ts";
import { scratch, writeFiles } from "../testing/scratch.ts";
import { diagramText } from "../testing/workbench.ts";

async function connect(cwd: string, options: string[] = [], client = new Client({ name: "test", version: "1" })) {
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [CLI, "mcp", ...options], cwd }));
  onTestFinished(() => client.close());
  const call = async (name, args = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: args });
    const { text } = content[0];
    return isError ? { error: text } : text.startsWith("{") ? JSON.parse(text) : text;
  };
  return { client, call };
}

test("the official client builds a workflow from nothing, fixes it from a diagnostic, and runs it", async () => {
  const cwd = scratch();
  const { client, call } = await connect(cwd);
  const file = "new/sum.shapes";
  expect((await client.listTools()).tools.map(({ name }) => name).join()).toBe(
    "guide,create,read,describe,edit,check,run,diff,render,test,trace,stats",
  );
  for (const topic of [undefined, "models", "tools", "scripting"])
    expect(await call("guide", { topic })).toMatch(/^# /);
  await call("create", { file });
  const { diagnostics } = await call("edit", {
    file,
    operations: [
      { op: "add", id: "sum", code: "export interface Sum { total: number }" },
      { op: "add", id: "flow", kind: "workflow", label: "SumWorkflow" },
      { op: "add", id: "add", in: "flow", code: "export function add(packet: Sum) {\n  packet.totl += 1;\n}" },
      { op: "add", id: "double", in: "flow", code: "export function double(packet: Sum) { packet.total *= 2; }" },
      { op: "connect", from: "add", to: "double" },
    ],
  });
  expect(diagnostics).toMatchObject([{ shape: "add", line: 2, column: 10 }]);
  expect(await call("run", { file })).toEqual({ ok: false, diagnostics });
  const [, old, fresh] = /'(\w+)'.*Did you mean '(\w+)'/.exec(diagnostics[0].message);
  expect(
    await call("edit", { file, operations: [{ op: "replace", id: diagnostics[0].shape, old, new: fresh }] }),
  ).toEqual({ changed: true, ok: true, diagnostics: [] });
  expect(await call("run", { file, workflow: "SumWorkflow", packet: { total: 20 } })).toMatchObject({
    ok: true,
    status: 0,
    stdout: '{"total":42}\n',
  });

  for (const wrong of [{ packet: {} }, { workflow: "SumWorkflow", packet: '{"total":20}' }])
    expect(await call("run", { file, ...wrong })).toEqual({ error: expect.stringContaining("packet") });

  const text = await call("read", { file });
  expect(
    await call("edit", {
      file,
      operations: [
        { op: "remove", id: "add" },
        { op: "remove", id: "gone" },
      ],
    }),
  ).toEqual({ error: 'Operation 2: No shape has the id "gone".' });
  expect(readFileSync(join(cwd, file), "utf8")).toBe(text);
  expect(await call("describe", { file })).toContain("SumWorkflow");
  expect(await call("render", { file })).toMatch(/<svg[\s\S]*double/);
  await call("create", { file: "empty.shapes" });
  expect(await call("diff", { before: file, after: "empty.shapes" })).toMatchObject({ impact: "breaking" });
});

test("edits that arrive together all land, and a program that never ends is stopped", async () => {
  const { call } = await connect(scratch({ "a.shapes": diagramText({ app: "while (true) {}" }) }));
  await Promise.all(["x", "y", "z"].map((id) => call("edit", { file: "a.shapes", operations: [{ op: "add", id }] })));
  expect(await call("read", { file: "a.shapes" })).toContain("  x: {}\n  y: {}\n  z: {}\n");
  expect(await call("run", { file: "a.shapes", timeoutMs: 200 })).toMatchObject({ ok: false, timedOut: true });
});

test("nothing outside the folder is read or written", async () => {
  const top = scratch({
    "other/b.shapes": diagramText({ lib: { kind: "assembly" } }),
    "own/a.shapes": diagramText({}),
    "own/uses.shapes": diagramText({ lib: { kind: "assembly", source: "../other/b.shapes" } }),
    "own/shows.shapes": diagramText({ logo: { kind: "image", src: "../other/logo.png" } }),
  });
  symlinkSync(join(top, "other"), join(top, "own/link"), "junction");
  const { call } = await connect(join(top, "own"));
  const calls = [
    ...["../other/b.shapes", join(top, "other/b.shapes"), "link/b.shapes"].map((file) => ["read", { file }]),
    ["create", { file: "link/deep/c.shapes" }],
    ["check", { file: "uses.shapes" }],
    ["render", { file: "shows.shapes" }],
    ["edit", { file: "a.shapes", operations: [{ op: "add", id: "lib", kind: "assembly", source: "link/b.shapes" }] }],
  ];
  for (const [name, args] of calls)
    expect(await call(name, args), name).toEqual({ error: expect.stringContaining("is outside") });
  expect(await call("read", { file: ".env" })).toEqual({ error: ".env is not a .shapes file." });
  expect(readdirSync(join(top, "other"))).toEqual(["b.shapes"]);
});

test("an agent replays cases, and follows a history's statistics to the trace of a failed run", async () => {
  const cwd = scratch({
    "a.shapes": diagramText({
      sum: "export interface Sum { total: number }",
      flow: { kind: "workflow", label: "SumWorkflow" },
      add: { in: "flow", code: 'export default (packet: Sum) => { if (++packet.total > 9) throw new Error("big"); }' },
    }),
  });
  const { call } = await connect(cwd);
  const file = "a.shapes";
  expect(await call("test", { file })).toEqual({ error: "There are no cases in a.cases." });
  const { trace } = await call("run", { file, workflow: "SumWorkflow", packet: { total: 9 }, trace: true });
  expect(trace.runs).toMatchObject([{ status: "failed", steps: [{ shape: "add", input: { total: 9 } }] }]);

  const [run] = trace.runs;
  const many = Array.from({ length: 2000 }, (_, index) => ({ ...run, run: index + 1 }));
  writeFiles(cwd, {
    "kept/runs-20300101T000000000Z-1-1.jsonl": `${JSON.stringify({ version: 1, ...trace })}\n`,
    "long.json": JSON.stringify({ version: 1, droppedRuns: 0, runs: many }),
  });
  const stats = await call("stats", { folder: "kept" });
  expect(stats).toMatchObject({ runs: 1, failures: 1, failed: [{ label: "add" }] });
  const [{ path, line }] = stats.failed;
  expect(await call("trace", { path, line })).toEqual(trace);
  expect((await call("trace", { path: "long.json" })).abridged).toContain("of 2000 runs");
  expect(await call("trace", { path: "long.json", run: 7, visit: 1 })).toEqual(run.steps[0]);
  for (const answer of [await call("trace", { path: "../x.json" }), await call("stats", { folder: ".." })])
    expect(answer.error).toContain("is outside");

  await cli(["test", file, "--record", "one", "--workflow", "flow", "--packet", '{"total":1}'], { cwd });
  expect(await call("test", { file })).toMatchObject({ ok: true, cases: [{ name: "one", status: "passed" }] });
  await call("edit", { file, operations: [{ op: "replace", id: "add", old: "++", new: "--" }] });
  expect(await call("test", { file })).toMatchObject({
    ok: false,
    cases: [{ difference: { expected: 2, actual: 0 } }],
  });
});

test("with --workflows, each is a typed tool, and the client's user is asked its approvals", async () => {
  const cwd = scratch({
    "a.shapes": diagramText(
      {
        types:
          'export interface Job {\n/** In euros. */\nsum: number; size?: string }\nconsole.log("not for the client");',
        job: { kind: "workflow", label: "JobWorkflow", description: "Orders a shirt." },
        size: { kind: "approval", in: "job", code: "Which, for {{packet.sum}}?", choices: ["S", "L"], into: "size" },
        list: { kind: "workflow", name: "Größe", packet: "number[]" },
        push: { in: "list", code: "export default (packet: number[]) => { packet.push(1); }" },
      },
      [],
    ),
  });
  const client = new Client({ name: "test", version: "1" }, { capabilities: { elicitation: {} } });
  const answers = [{ action: "accept", content: { answer: "L" } }, { action: "decline" }];
  const asked = [];
  client.setRequestHandler(ElicitRequestSchema, ({ params }) => {
    asked.push(params);
    return answers.shift();
  });
  const faults = [];
  client.onerror = (error) => faults.push(error);
  const { call } = await connect(cwd, ["--workflows", "a.shapes"], client);
  expect((await client.listTools()).tools).toMatchObject([
    {
      name: "JobWorkflow",
      description: "Orders a shirt.",
      inputSchema: { properties: { sum: { type: "number", description: "In euros." } }, required: ["sum"] },
    },
    { name: "Gr__e", inputSchema: { properties: { packet: { type: "array" } } } },
  ]);
  expect(await call("JobWorkflow", { sum: 5 })).toEqual({ sum: 5, size: "L" });
  expect(asked).toMatchObject([
    { message: "size: Which, for 5?", requestedSchema: { properties: { answer: { enum: ["S", "L"] } } } },
  ]);
  expect((await call("JobWorkflow", { sum: 5 })).error).toContain("declined");
  expect((await call("JobWorkflow", { sum: "5" })).error).toContain("The field sum must be a number");
  expect([await call("Gr__e", { packet: [0] }), faults]).toEqual(["[0,1]", []]);
});
