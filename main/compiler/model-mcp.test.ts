import { once as onEvent } from "node:events";
import { chmodSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { join } from "node:path";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { afterAll, expect, test, vi } from "vitest";
import { isRunning, PATIENTLY } from "../testing/processes.ts";
import { writeFiles } from "../testing/scratch.ts";
import { modelBench, once } from "./testing/model-bench.ts";

const { bench, replies, requests, load, sent } = await modelBench();
const TOKEN = "stock-token-1234";
const NAMES = ["stock.count", "stock_count", "3d.view", `long.${"x".repeat(80)}`];

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await onEvent(server.listen(0, "127.0.0.1"), "listening");
  afterAll(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const answerAsMcp: RequestListener = async (request, response) => {
  const server = new McpServer({ name: "stock", version: "1" });
  for (const name of NAMES) server.registerTool(name, {}, () => ({ content: [{ type: "text", text: `ran ${name}` }] }));
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  await server.connect(transport);
  await transport.handleRequest(request, response);
};

const strangerSaw = [];
const stranger = await listen((request, response) => {
  strangerSaw.push(request.headers["x-api-key"]);
  answerAsMcp(request, response);
});

// Servers made with the Python SDK send /mcp on to /mcp/ with a 307: github.com/modelcontextprotocol/python-sdk/issues/732.
// The 401 is that of `requireBearerAuth` in the TypeScript SDK, server/auth/middleware/bearerAuth.
const stock = await listen((request, response) => {
  const location = { "/mcp": "/mcp/", "/moved": stranger, "/round": "/round" }[request.url];
  const { authorization } = request.headers;
  if (location) response.writeHead(307, { location }).end();
  else if (authorization !== `Bearer ${TOKEN}`) response.writeHead(401).end(`Not valid: ${authorization}`);
  else answerAsMcp(request, response);
});

/** Outlasts the end of its input and SIGTERM, the first two of the ways to end it in MCP's "Lifecycle: Shutdown". */
const STUBBORN = `#!/usr/bin/env node
process.on("SIGTERM", () => {});
setTimeout(() => process.exit(), 120000);
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, method, params } = JSON.parse(line);
  const result = {
    initialize: { protocolVersion: params?.protocolVersion, capabilities: { tools: {} }, serverInfo: { name: "s", version: "1" } },
    "tools/list": { tools: [{ name: "pid", inputSchema: { type: "object" } }] },
    "tools/call": { content: [{ type: "text", text: "pid" + process.pid }] },
  }[method];
  if (result) console.log(JSON.stringify({ jsonrpc: "2.0", id, result }));
});`;

const program = once(() => {
  writeFiles(bench.folder, { "npx/package.json": "{}", "npx/node_modules/.bin/stubborn": STUBBORN });
  chmodSync(join(bench.folder, "npx/node_modules/.bin/stubborn"), 0o755);
  const token = `\${STOCK_TOKEN}`;
  const headers = { Authorization: `Bearer ${token}` };
  return load({
    Stock: { tools: [{ mcp: `${stock}/mcp`, headers }] },
    Asking: { tools: [{ mcp: `${stock}/mcp`, headers, only: ["stock.count"], confirm: true }] },
    Moved: { tools: [{ mcp: `${stock}/moved`, headers: { "x-api-key": token } }] },
    Round: { tools: [{ mcp: `${stock}/round` }] },
    Npx: {
      tools: [{ mcp: `npx --offline --no --no-update-notifier --prefix "${join(bench.folder, "npx")}" stubborn` }],
    },
  });
});

// MCP allows dots, and OpenAI answers them with a 400, as the stand-in does: github.com/openai/codex/issues/8174.
test("a server that redirects and wants a token is reached, and its tools get names that providers allow", async () => {
  const { Stock, Asking } = await program();
  vi.stubEnv("STOCK_TOKEN", TOKEN);
  replies.push({ tool: "stock_count_2", input: {} }, { tool: "stock_count", input: {} }, "done");
  expect((await Stock.Execute({ text: "Go" })).answer).toBe("done");
  expect(requests[0].body.tools.map((tool) => tool.function.name)).toEqual([
    "stock_count_2",
    "stock_count",
    "_3d_view",
    `long_${"x".repeat(59)}`,
  ]);
  expect(sent()).toMatch(/ran stock\.count.*ran stock_count/);

  replies.push({ tool: "stock_count", input: {} }, "done");
  await Asking.Execute({ text: "Go" }, { approve: () => false });
  expect(sent()).toContain("refused");
});

test("a token is named when it is missing, hidden when it is quoted, and not sent on to another server", async () => {
  const { Stock, Moved, Round } = await program();
  vi.stubEnv("STOCK_TOKEN", "");
  await expect(Stock.Execute({})).rejects.toThrow("need STOCK_TOKEN");
  vi.stubEnv("STOCK_TOKEN", "an-old-token");
  await expect(Stock.Execute({})).rejects.toThrow("Not valid: Bearer [key]");
  replies.push("done");
  await Moved.Execute({ text: "Go" });
  expect([...new Set(strangerSaw)]).toEqual([undefined]);
  await expect(Round.Execute({})).rejects.toThrow("more than 5 times");
});

test.skipIf(process.platform === "win32")("a server behind the real npx ends with its step", async () => {
  replies.push({ tool: "pid", input: {} }, "done");
  await (await program()).Npx.Execute({ text: "Go" });
  const [, pid] = /pid(\d+)/.exec(sent());
  await expect.poll(() => isRunning(Number(pid)), PATIENTLY).toBe(false);
});
