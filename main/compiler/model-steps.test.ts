import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { fromJSONSchema } from "zod";
import { writeFolder } from "../platform/write-folder.ts";
import { startModelServer } from "../testing/model-server.ts";
import { isRunning, PATIENTLY } from "../testing/processes.ts";
import { modelBench, once } from "./testing/model-bench.ts";

const { bench, server, replies, requests, load, sent, activities } = await modelBench();
const silent = await startModelServer([{ text: "…", pauseUntil: new Promise(() => undefined) }]);
afterAll(silent.close);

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
