import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { typeScriptBinary } from "../main/compiler/typescript/probes/binary.ts";
import { installRoot, samplesFolder } from "../main/platform/install-paths.ts";
import { startModelServer } from "../main/testing/model-server.ts";
import { CLI, cli, PATIENTLY, startNode } from "../main/testing/processes.ts";
import { scratch, writeFiles } from "../main/testing/scratch.ts";

const NO_KEYS = { OPENAI_API_KEY: "", ANTHROPIC_API_KEY: "" };

/** A folder with a sample as a.shapes, and a server whose address and key are in the folder's .env. */
async function setUp(name, ...replies) {
  const server = await startModelServer(replies);
  onTestFinished(server.close);
  const cwd = scratch({ "a.shapes": readFileSync(join(samplesFolder, `${name}.shapes`)) });
  symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  writeFiles(cwd, {
    ".env": `\ufeff${Object.entries(server.env)
      .map(([key, value]) => `${key}="${value}"\r\n`)
      .join("")}`,
  });
  const place = { cwd, env: { ...NO_KEYS, OPENAI_BASE_URL: undefined, ANTHROPIC_BASE_URL: undefined } };
  return { server, cwd, place, call: (...args) => cli(args, place) };
}

const LOOKS_UP = [
  { tool: "lookUp", input: { product: "pen" } },
  { tool: "multiply", input: { a: 12, b: 1.5 } },
  "They cost 18.",
];

test.each([
  ["agent", "OPENAI_API_KEY"],
  ["support-triage", "ANTHROPIC_API_KEY"],
])("%s, without a key, says how to set one or to use Ollama", async (name, key) => {
  const { call, cwd } = await setUp(name);
  writeFiles(cwd, { ".env": "" });
  expect(await call("run", "a.shapes")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(`missing-key.*${key}[^]*\\.env.*ollama`),
  });
});

test("the agent's calls are traced, and its key is in neither the trace nor a build", async () => {
  const { call, cwd, server } = await setUp("agent", ...LOOKS_UP);
  expect(await call("run", "a.shapes", "--trace", "trace.json", "--", server.key)).toEqual({
    status: 0,
    stdout: "They cost 18.\n",
    stderr: "",
  });
  const [{ steps, input }] = JSON.parse(readFileSync(join(cwd, "trace.json"), "utf8")).runs;
  expect(input).toEqual({ text: "[key]" });
  expect(steps[0].model).toMatchObject({
    requests: 3,
    inputTokens: 33,
    outputTokens: 21,
    parts: [
      { tool: "lookUp", output: '{"count":12,"price":1.5}' },
      { tool: "multiply", output: "18" },
      { text: "They cost 18." },
    ],
  });
  await call("build", "a.shapes", "--out", "out");
  const written = readdirSync(join(cwd, "out"), { recursive: true }).filter((file) => file.includes(".mjs"));
  for (const file of [...written, "../trace.json"])
    expect(readFileSync(join(cwd, "out", file), "utf8").includes(server.key), file).toBe(false);
  server.replies.push("Built.");
  expect((await startNode(["out/main.mjs"], { cwd, env: server.env }).finished).stdout).toBe("Built.\n");
});

test("the agent, exported, passes tsc and runs", async () => {
  const { call, cwd, server } = await setUp("agent", ...LOOKS_UP);
  await call("export", "a.shapes", "--out", "project");
  const place = { cwd: join(cwd, "project"), env: server.env };
  expect(Object.keys(JSON.parse(readFileSync(join(place.cwd, "package.json"), "utf8")).dependencies)).toEqual([
    "@ai-sdk/openai",
    "ai",
    "zod",
  ]);
  execFileSync(typeScriptBinary(), { cwd: place.cwd, stdio: "inherit" });
  await startNode(["build.mjs"], place).finished;
  expect((await startNode(["dist/main.mjs"], place).finished).stdout).toBe("They cost 18.\n");
});

test("triage answers a question, and cannot refund with no one to ask", async () => {
  const { call } = await setUp("support-triage", '{"answer":"question"}', "At nine.", '{"answer":"refund"}');
  expect((await call("run", "a.shapes", "--", "When do you open?")).stdout).toBe("question: At nine.\n");
  expect(await call("run", "a.shapes")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("there is no one to ask"),
  });
});

// util-linux's `script` gives the command a terminal.
test.runIf(process.platform === "linux")("triage asks in a terminal until it gets a yes or a no", async () => {
  const { place } = await setUp("support-triage", '{"answer":"refund"}');
  const env = { ...process.env, ...place.env, NODE: process.execPath, CLI, SHELL: "/bin/sh" };
  const child = spawn("script", ["-qec", '"$NODE" "$CLI" run a.shapes', "/dev/null"], { cwd: place.cwd, env });
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  let shown = "";
  child.stdout.on("data", (text) => (shown += text));
  await expect.poll(() => shown, PATIENTLY).toMatch(/charged twice[\s\S]*Approve\?/);
  child.stdin.write("maybe\n");
  await expect.poll(() => shown, PATIENTLY).toMatch(/maybe[\s\S]*Approve\?/);
  child.stdin.write("y\n");
  expect([await closed, shown]).toEqual([[0, null], expect.stringContaining("refund: Your refund is on its way.")]);
});
