import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { fromJSONSchema } from "zod";
import { installRoot } from "../install-paths.ts";
import { startModelServer } from "../testing/model-server.ts";
import { isRunning, PATIENTLY } from "../testing/processes.ts";
import { Workbench } from "../testing/workbench.ts";
import { writeFolder } from "../workspace/write-folder.ts";

const bench = new Workbench();
symlinkSync(join(installRoot, "node_modules"), join(bench.folder, "node_modules"), "junction");
const server = await startModelServer();
const { replies, requests } = server;
const silent = await startModelServer([{ text: "…", pauseUntil: new Promise(() => undefined) }]);
afterAll(() => [server.close(), silent.close()]);
beforeEach(() => {
  for (const [name, value] of Object.entries(server.env)) vi.stubEnv(name, value);
  replies.length = 0;
  requests.length = 0;
});

const TYPES = `import { z } from "zod";
export interface Job { text?: string; tags?: string[]; user?: { name: string }; answer?: unknown; chat?: ChatMessage[]; failed?: string }
export const Verdict = z.object({ score: z.number().max(5), note: z.string().optional() });
export const Mood = z.enum(["good", "bad"]);
/** Adds two numbers. */
export function add(a: number, b = 1) { return a + b; }
export const find = async (query: {
  /** Where to look. */
  shelf: "top" | "low"; words: string[]; when?: Date }) => {
  if (query.shelf === "low") throw new Error("locked");
  return query;
};
export const Dated = z.object({ day: z.coerce.date(), count: z.coerce.bigint() });
export const Nest = z.lazy((): z.ZodType<unknown> => z.union([z.number(), z.array(Nest)]));
interface Tree { n: number; /** Below it. */ next?: Tree }
export function typed<Word extends string>(word: Word, pair: [string, number?], tree: Tree) { return [word, pair, tree]; }
export const events: WorkflowEvent[] = [];
observeWorkflows((event) => events.push(event));`;

let builds = 0;

/** Builds one workflow for each entry, whose only step is that model step, and loads them here. */
async function load(steps, more = {}, links = []) {
  const shapes = Object.entries(steps).flatMap(([name, step]) => [
    [name, { kind: "workflow", label: name, packet: "Job" }],
    [
      `${name}-ask`,
      {
        kind: "llm",
        label: "Ask",
        in: name,
        start: true,
        into: "answer",
        model: "openai/test",
        baseUrl: server.url,
        code: "{{packet.text}}",
        ...step,
      },
    ],
  ]);
  const folder = join(bench.folder, `out${++builds}`);
  await writeFolder(folder, (await bench.build({ types: TYPES, ...Object.fromEntries(shapes), ...more }, links)).files);
  return import(pathToFileURL(join(folder, "main.mjs")).href);
}

function once(make) {
  const made = [];
  return () => (made[0] ??= make());
}

const sent = (index = -1) => JSON.stringify(requests.at(index).body.messages);
const activities = ({ events }) => events.splice(0).flatMap(({ activity }) => activity ?? []);

describe.each(["openai", "anthropic", "ollama"])("%s", (provider) => {
  const model = `${provider}/${provider === "anthropic" ? "claude-haiku-4-5" : "test"}`;
  const program = once(() =>
    load(
      {
        Plain: { model, system: "Be {{packet.user?.name}}.", temperature: 0.5, maxTokens: 99 },
        Scored: { model, schema: "Verdict" },
        Agent: { model, tools: ["add", "find", "Shout"], maxSteps: 6 },
        Retried: { model, retry: { attempts: 2 } },
      },
      {
        Shout: { kind: "workflow", packet: "Job" },
        shout: { in: "Shout", code: "export default (packet: Job) => { packet.text = packet.text?.toUpperCase(); }" },
      },
    ),
  );

  test("an answer streams into the packet, with its token counts", async () => {
    const built = await program();
    let release = () => undefined;
    replies.push({
      text: " Hello, Ada!\n",
      pauseUntil: new Promise((resolve) => {
        release = resolve;
      }),
    });
    const run = built.Plain.Execute({ text: "Hi", user: { name: "kind" } });
    await expect.poll(() => built.events.filter(({ type }) => type === "model").length, PATIENTLY).toBe(3);
    release();
    expect((await run).answer).toBe("Hello, Ada!");
    expect(activities(built).at(-1)).toEqual({ kind: "usage", inputTokens: 11, outputTokens: 7 });
    expect(requests[0].body).toMatchObject({ stream: true, temperature: 0.5, max_tokens: 99 });
    expect(JSON.stringify(requests[0].body)).toContain("Be kind.");
    expect(JSON.stringify(requests[0].headers).includes(server.key)).toBe(provider !== "ollama");
  });

  test("a 429 is tried again after Retry-After", async () => {
    // Longer than the client would wait by itself, so only a lower bound is needed.
    replies.push({ status: 429, message: "slow down", headers: { "retry-after": "2.4" } }, "ok");
    expect((await (await program()).Plain.Execute({ text: "Hi" })).answer).toBe("ok");
    expect(requests[1].time - requests[0].time).toBeGreaterThan(2300);
  });

  test("a malformed answer is sent back twice, and then fails", async () => {
    const { Scored } = await program();
    replies.push("Sure! {", '{"score":9}', '```json\n{"score":4}\n```', "a", "b", '{"score":"high"}');
    expect((await Scored.Execute({ text: "Rate" })).answer).toEqual({ score: 4 });
    expect([sent(1), sent(2)]).toEqual([
      expect.stringContaining("not JSON"),
      expect.stringContaining("score: Too big"),
    ]);
    await expect(Scored.Execute({ text: "Rate" })).rejects.toMatchObject({
      name: "InvalidAnswerError",
      message: expect.stringContaining("score: Invalid input"),
    });
    expect(requests).toHaveLength(6);
  });

  test.each(["reset", "close", "garbage"])("a stream that ends in %s is an error, and retry applies", async (drop) => {
    const { Plain, Retried } = await program();
    replies.push({ text: "half an ans", drop }, { text: "half", drop }, "whole");
    const packet = { text: "Hi" };
    await expect(Plain.Execute(packet)).rejects.toMatchObject({
      name: "ModelError",
      message: expect.stringContaining(model),
    });
    expect(packet).toEqual({ text: "Hi" });
    expect((await Retried.Execute(packet)).answer).toBe("whole");
  });

  test("an agent calls functions and a workflow, and hears of their failures", async () => {
    const built = await program();
    activities(built);
    replies.push(
      { tool: "add", input: { b: 3, a: 2 } },
      { tool: "add", input: { a: "two" } },
      { tool: "find", input: { shelf: "low", words: [] } },
      { tool: "Shout", input: { text: "hey" } },
      "done",
    );
    expect((await built.Agent.Execute({ text: "Go" })).answer).toBe("done");
    expect(
      activities(built)
        .filter(({ kind }) => kind === "tool-result")
        .map(({ failed, output }) => [failed, output]),
    ).toEqual([
      [false, "5"],
      [true, expect.stringContaining("expected number")],
      [true, "locked"],
      [false, '{"text":"HEY"}'],
    ]);
    expect(sent()).toMatch(/"5".*locked.*HEY/);
    const [add, find] = requests[0].body.tools.map(
      (tool) => tool.function ?? { ...tool, parameters: tool.input_schema },
    );
    expect(add).toMatchObject({ description: "Adds two numbers.", parameters: { required: ["a"] } });
    expect(find.parameters.properties).toEqual({
      shelf: { type: "string", enum: expect.arrayContaining(["top", "low"]), description: "Where to look." },
      words: { type: "array", items: { type: "string" } },
    });
  });

  test("a reply that is no stream, or a refusal in a form of its own, is named", async () => {
    const { Plain } = await program();
    replies.push(
      { status: 200, contentType: "text/html", body: "<p>Sign in</p>" },
      { status: 400, contentType: "application/json", body: '{"detail":"too long"}' },
    );
    await expect(Plain.Execute({ text: "Hi" })).rejects.toThrow("answered with text/html, not with a stream");
    await expect(Plain.Execute({ text: "Hi" })).rejects.toThrow('answered 400: {"detail":"too long"}');
  });

  test("an agent stops at maxSteps", async () => {
    replies.push(...Array(9).fill({ tool: "add", input: { a: 1 } }));
    await expect((await program()).Agent.Execute({ text: "Go" })).rejects.toMatchObject({ name: "TooManyStepsError" });
    expect(requests).toHaveLength(6);
  });
});

const MCP_SERVER = `import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { z } from "zod";
const server = new McpServer({ name: "test", version: "1" });
const say = (text) => ({ content: [{ type: "text", text }] });
server.registerTool("echo", { inputSchema: { word: z.string() } }, ({ word }) =>
  say([word, process.env.SHARED, process.env.OPENAI_API_KEY, "pid" + process.pid].join("|")));
server.registerTool("erase", {}, () => say("erased"));
await server.connect(new StdioServerTransport());`;

/** Answers `initialize` and nothing else, and leaves its process id in a file when it is asked for its tools. */
const HANGING_SERVER = `import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  const result = { protocolVersion: params?.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: "test", version: "1" } };
  if (method === "initialize") console.log(JSON.stringify({ jsonrpc: "2.0", id, result }));
  if (method === "tools/list") writeFileSync(new URL("pid", import.meta.url), String(process.pid));
}`;

describe("whatever the provider", () => {
  const HOSTILE = `a \`b\` \${process.exit()} \\ "c" $\u2028*/ $`;
  const mark = (label) => ({ in: "Routed", code: `export default (packet: Job) => { packet.failed = "${label}"; }` });
  const program = once(async () => {
    await writeFolder(
      bench.folder,
      new Map([
        ["the server.mjs", MCP_SERVER],
        ["hanging.mjs", HANGING_SERVER],
      ]),
    );
    const mcp = `"${process.execPath}" "${join(bench.folder, "the server.mjs")}"`;
    return load(
      {
        Templated: {
          code: `${HOSTILE}{{packet.text}} \\{{x}} {"a":{"b":1}}\n{{#if packet.tags}}\nTags: {{packet.tags}}\n{{else}}\nNo tags\n{{/if}}\n{{#if packet.user}}By {{packet.user.name}}{{/if}}\n`,
        },
        Each: { code: "{{step.index}}:{{step.item.length}}", forEach: "packet.tags ?? []" },
        Chat: { history: "chat", historyWindow: 4 },
        Routed: { schema: "Mood" },
        Slow: { timeoutMs: 200, baseUrl: silent.url },
        Mcp: { tools: [{ mcp, only: ["echo"], env: ["SHARED"] }] },
        Hanging: { tools: [{ mcp: `"${process.execPath}" "${join(bench.folder, "hanging.mjs")}"` }] },
        Dates: { schema: "Dated" },
        Nested: { schema: "Nest" },
        Typed: { tools: ["typed"], maxSteps: 9 },
        Gone: { tools: [{ mcp: "no-such-program --x" }] },
        Google: { model: "google/test" },
        Compatible: { model: "openai-compatible/org/test" },
      },
      { good: mark("good"), bad: mark("bad"), invalid: mark("invalid") },
      [
        { from: "Routed-ask", to: "good", when: "good" },
        { from: "Routed-ask", to: "bad", when: "bad" },
        { from: "Routed-ask", to: "invalid", onError: "ModelError" },
      ],
    );
  });

  test("a prompt's text and its values stay text", async () => {
    const { Templated, Each } = await program();
    replies.push("1", "2", "3", "4");
    await Templated.Execute({ text: `{{packet.tags}}\${1}`, tags: [] });
    await Templated.Execute({ tags: ["x"], user: { name: "Ada" } });
    expect((await Each.Execute({ tags: ["a", "bcd"] })).answer).toEqual(["3", "4"]);
    expect(requests.map(({ body }) => body.messages[0].content)).toEqual([
      `${HOSTILE}{{packet.tags}}\${1} {{x}} {"a":{"b":1}}\nNo tags\n`,
      `${HOSTILE} {{x}} {"a":{"b":1}}\nTags: ["x"]\nBy Ada`,
      "0:1",
      "1:3",
    ]);
  });

  test("history keeps the latest turns, and none that failed", async () => {
    const { Chat } = await program();
    const packet = {};
    replies.push("A", "B", { status: 400, message: "no" }, "C", "D");
    for (const text of "abxcd") await Chat.Execute(Object.assign(packet, { text })).catch(() => undefined);
    expect(
      requests
        .at(-1)
        .body.messages.map(({ content }) => content)
        .join(""),
    ).toBe("bBcCd");
    expect(packet.chat.map(({ content }) => content).join("")).toBe("cCdD");
  });

  test("routes follow the answer or its failure, and a timeout applies", async () => {
    const { Routed, Slow } = await program();
    replies.push('{"answer":"bad"}', "x", "y", '{"answer":"meh"}');
    const results = [];
    for (let run = 0; run < 2; run++) results.push((await Routed.Execute({ text: "Hi" })).failed);
    expect(results).toEqual(["bad", "invalid"]);
    await expect(Slow.Execute({ text: "Hi" })).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test("an agent calls an MCP server over stdio, which gets no key and ends with the step", async () => {
    vi.stubEnv("SHARED", "shared");
    const { Mcp, Gone } = await program();
    replies.push({ tool: "echo", input: { word: "ping" } }, "done");
    expect((await Mcp.Execute({ text: "Go" })).answer).toBe("done");
    expect(requests[0].body.tools.map((tool) => tool.function.name)).toEqual(["echo"]);
    const [, pid] = /ping\|shared\|\|pid(\d+)/.exec(sent());
    await expect.poll(() => isRunning(Number(pid)), PATIENTLY).toBe(false);
    await expect(Gone.Execute({})).rejects.toThrow('The MCP server "no-such-program --x" failed');
  });

  test("an MCP server that hangs ends when the run is cancelled", async () => {
    const cancel = new AbortController();
    const run = (await program()).Hanging.Execute({ text: "Go" }, { signal: cancel.signal });
    const pid = () => Number(readFileSync(join(bench.folder, "pid"), "utf8"));
    await expect.poll(pid, PATIENTLY).toBeGreaterThan(0);
    cancel.abort();
    await expect(run).rejects.toMatchObject({ name: "AbortError" });
    await expect.poll(() => isRunning(pid()), PATIENTLY).toBe(false);
  });

  test("a schema may hold dates and bigints, or itself", async () => {
    const { Dates, Nested } = await program();
    replies.push('{"day":"2020-01-02T00:00:00Z","count":"5"}', '{"answer":[1,[2]]}');
    expect((await Dates.Execute({ text: "Hi" })).answer).toEqual({ day: new Date("2020-01-02"), count: 5n });
    expect((await Nested.Execute({ text: "Hi" })).answer).toEqual([1, [2]]);
    const [dated, nested] = requests.map(({ body }) => body.response_format.json_schema.schema);
    expect(dated).toMatchObject({ properties: { day: { format: "date-time" } }, additionalProperties: false });
    expect(fromJSONSchema(nested, { defaultTarget: "draft-7" }).safeParse({ answer: [1, [2]] }).success).toBe(true);
  });

  test("a tool's input is held to its generic, tuple and recursive types", async () => {
    const built = await program();
    const good = { word: "a", pair: ["b"], tree: { n: 1, next: { n: 2, next: { n: 3 } } } };
    const bad = [
      { word: 1 },
      { pair: [1, "b"] },
      { pair: [] },
      { pair: ["b", 1, 2] },
      { tree: { n: 1, next: { n: 2, next: {} } } },
    ];
    activities(built);
    replies.push(...[{}, ...bad].map((change) => ({ tool: "typed", input: { ...good, ...change } })));
    replies.push({ tool: "constructor", input: {} }, "done");
    await built.Typed.Execute({ text: "Go" });
    expect(activities(built).flatMap(({ failed }) => failed ?? [])).toEqual([false, ...Array(6).fill(true)]);
  });

  test("an empty answer is not sent back as history", async () => {
    const { Chat } = await program();
    replies.push("", "B");
    await Chat.Execute({ ...(await Chat.Execute({ text: "a" })), text: "b" });
    expect(requests[1].body.messages.map(({ content }) => content)).toEqual(["a", "b"]);
  });

  test("a streamed key is reported in one piece, so that a trace can hide it", async () => {
    const built = await program();
    const answer = `It is ${server.key}, not sk-`;
    activities(built);
    replies.push(answer);
    await built.Chat.Execute({ text: "Hi" });
    const pieces = activities(built).flatMap(({ text }) => text ?? []);
    expect([pieces.join(""), pieces.some((piece) => piece.includes(server.key))]).toEqual([answer, true]);
  });

  test("google and openai-compatible answer too", async () => {
    const { Google, Compatible } = await program();
    replies.push("from Google", "from another");
    expect([(await Google.Execute({ text: "Hi" })).answer, (await Compatible.Execute({ text: "Hi" })).answer]).toEqual([
      "from Google",
      "from another",
    ]);
    expect(requests[1].body.model).toBe("org/test");
  });

  test("a key is named when it is missing, and hidden when a server quotes it", async () => {
    const { Chat } = await program();
    replies.push({ status: 401, message: `Wrong key ${server.key}` });
    const error = await Chat.Execute({ text: "Hi" }).catch((thrown) => thrown);
    expect([error.message, error.cause]).toEqual(["openai/test answered 401: Wrong key [key].", undefined]);
    vi.stubEnv("OPENAI_API_KEY", "");
    await expect(Chat.Execute({})).rejects.toThrow("Set OPENAI_API_KEY");
  });
});
