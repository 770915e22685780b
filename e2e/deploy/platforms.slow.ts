// An exported server after a real install: under workerd, under a Lambda runner, and mounted in Express and Fastify.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { QUOTES } from "../../main/convert/server/testing/exported.ts";
import { spanCollector } from "../../main/testing/collector.ts";
import { CLI, PATIENTLY, startNode } from "../../main/testing/processes.ts";

const TOOLS = ["wrangler@4.86.0", "lambda-local@2", "express@5", "fastify@5"];
const AUTHORISED = { authorization: "Bearer sesame", "content-type": "application/json" };
const cwd = mkdtempSync(join(tmpdir(), "platforms-"));

function run(command: string, ...args: string[]) {
  const env = { ...process.env, WRANGLER_SEND_METRICS: "false", XDG_CONFIG_HOME: join(cwd, ".config") };
  return promisify(execFile)(command, args, { cwd, env }).catch(({ stdout, stderr }) => expect.fail(stdout + stderr));
}

beforeAll(async () => {
  await run(process.execPath, CLI, "export", QUOTES, "--target", "server", "--out", ".");
  await run("npm", "install", "--save-dev", "--ignore-scripts", "--no-audit", ...TOOLS);
  await run("npm", "run", "build");
  await run("npm", "run", "typecheck");
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

async function expectService(url: string): Promise<void> {
  const post = (path: string, body: string, headers: object = AUTHORISED) =>
    fetch(url + path, { method: "POST", body, headers: { ...headers } });
  expect(await (await post("/quotes/7?rush=true", '{"quantity":2}')).json()).toEqual({
    id: 7,
    quantity: 2,
    rush: true,
    total: 100,
  });
  expect(await (await post("/quotes/7", "{}")).json()).toMatchObject({
    error: { code: "bad-packet", field: "quantity" },
  });
  expect(await (await post("/quotes/7", '{"quantity":0}')).json()).toMatchObject({ error: { step: "price" } });
  expect((await post("/quotes/7", "{}", {})).status).toBe(401);
  const page = await post("/page", "quantity=3", { "content-type": "application/x-www-form-urlencoded" });
  expect([page.status, page.headers.get("content-type"), await page.text()]).toEqual([201, "text/html", "<p>150</p>"]);
  const events = await post("/quotes/7", '{"quantity":2}', { ...AUTHORISED, accept: "text/event-stream" });
  expect((await events.text()).match(/(?<=^event: ).*/gm)).toEqual([
    "step-start",
    "attempt-failed",
    "step-end",
    "result",
  ]);
  expect(await (await fetch(`${url}/openapi.json`, { headers: AUTHORISED })).json()).toHaveProperty([
    "paths",
    "/quotes/{id}",
  ]);
}

test("the Worker, as wrangler bundles it, runs under workerd", async () => {
  // wrangler looks for updates, so it gets no network where a namespace can be made.
  const alone = spawnSync("unshare", ["-rn", "true"]).status === 0 ? ["unshare", "-rn"] : ["env"];
  await run(alone[0], ...alone.slice(1), "node_modules/.bin/wrangler", "deploy", "--dry-run", "--outdir", "bundle");
  const settings = JSON.parse(readFileSync(join(cwd, "wrangler.json"), "utf8"));
  const collector = await spanCollector();
  const variables = Object.entries({ ...collector.env, SHAPEWRIGHT_TOKEN: "sesame", PRICE: "50" });
  // Only another Worker can call `scheduled`.
  const clock = `export default { async fetch(request, env) {
    const { cron, time } = await request.json();
    return Response.json(await env.SERVICE.scheduled({ cron, scheduledTime: new Date(time) }));
  } };`;
  const date = `compatibilityDate = "${settings.compatibility_date}"`;
  writeFileSync(
    join(cwd, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "service", worker = (modules = [(name = "worker.js", esModule = embed "bundle/worker.js")], ${date},
          compatibilityFlags = ${JSON.stringify(settings.compatibility_flags)},
          bindings = [${variables.map(([name, text]) => `(name = "${name}", text = "${text}")`)}])),
        (name = "clock", worker = (modules = [(name = "clock.js", esModule = ${JSON.stringify(clock)})], ${date},
          compatibilityFlags = ["service_binding_extra_handlers"], bindings = [(name = "SERVICE", service = "service")])),
        (name = "internet", network = (allow = ["127.0.0.1/32"])),
      ],
      sockets = [
        (name = "service", address = "127.0.0.1:0", http = (), service = "service"),
        (name = "clock", address = "127.0.0.1:0", http = (), service = "clock"),
      ],
    );`,
  );
  const binary = (await run(process.execPath, "-p", 'require("workerd").default')).stdout.trim();
  const args = ["serve", "config.capnp", "--experimental", "--verbose", "--control-fd", "3"];
  const workerd = spawn(binary, args, { cwd, stdio: ["ignore", "pipe", "pipe", "pipe"] });
  const closed = once(workerd, "close");
  onTestFinished(async () => {
    workerd.kill("SIGKILL");
    await closed;
  });
  let output = "";
  for (const stream of workerd.stdio.slice(1) as Readable[]) stream.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, PATIENTLY).toMatch(/"port"[\s\S]*"port"/);
  const urlOf = (name: string) =>
    `http://127.0.0.1:${new RegExp(`"socket":"${name}","port":(\\d+)`).exec(output)?.[1]}`;

  await expectService(urlOf("service"));
  // Three in the morning in Berlin is 02:00 UTC in winter, and 01:00 in summer.
  for (const time of ["2030-01-01T01:00Z", "2030-01-01T02:00Z", "2030-07-01T01:00Z", "2030-07-01T02:00Z"]) {
    const body = JSON.stringify({ cron: settings.triggers.crons[0], time });
    expect(await (await fetch(urlOf("clock"), { method: "POST", body })).json()).toMatchObject({ outcome: "ok" });
  }
  await expect
    .poll(() => output.match(/(?<=swept )[\dT:-]{16}/g), PATIENTLY)
    .toEqual(["2030-01-01T02:00", "2030-07-01T01:00"]);
  await expect.poll(() => collector.spans.length, PATIENTLY).toBe(12);
  const [step, whole] = collector.spans;
  expect(step).toMatchObject({ name: "Price", parentSpanId: whole.spanId, attributes: { "shapewright.attempts": 2 } });
});

test("the Lambda entry runs under lambda-local", async () => {
  const collector = await spanCollector();
  const invoke = async (event: object) => {
    const script = `require("lambda-local").execute({ event: ${JSON.stringify(event)}, lambdaPath: "dist/lambda.mjs", esm: true, timeoutMs: 60000, verboseLevel: 0 })
      .then((result) => process.stdout.write(JSON.stringify(result), () => process.exit()));`;
    const { stdout, stderr } = await startNode(["-e", script], {
      cwd,
      env: { ...collector.env, SHAPEWRIGHT_TOKEN: "sesame" },
    }).finished;
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  };
  const body = '{"quantity":2}';
  const domainName = "localhost";
  const byUrl = {
    version: "2.0",
    rawPath: "/quotes/7",
    rawQueryString: "tags=a&tags=b",
    headers: AUTHORISED,
    body: btoa(body),
    isBase64Encoded: true,
    requestContext: { domainName, http: { method: "POST" } },
  };
  const byGateway = {
    httpMethod: "POST",
    path: "/quotes/7",
    multiValueQueryStringParameters: { tags: ["a", "b"] },
    headers: AUTHORISED,
    body,
    requestContext: { domainName },
  };
  for (const event of [byUrl, byGateway]) {
    const answer = await invoke(event);
    expect([answer.statusCode, JSON.parse(answer.body)]).toEqual([
      200,
      { id: 7, quantity: 2, tags: ["a", "b"], total: 80 },
    ]);
  }
  expect(await invoke({ ...byUrl, headers: {} })).toMatchObject({ statusCode: 401 });
  expect(await invoke({ trigger: "nightly", time: "2030-01-01T02:00:00Z" })).toEqual({
    at: "2030-01-01T02:00:00.000Z",
  });
  expect(collector.spans).toHaveLength(6);
});

const MOUNTS = {
  Express: `import express from "express";
    const app = express();
    app.use("/api", createHandler().listener);
    app.use(express.json());
    const server = app.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port));`,
  Fastify: `import Fastify from "fastify";
    const app = Fastify();
    const { listener } = createHandler({ basePath: "/api" });
    app.register(async (scope) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser("*", (request, body, done) => done(null));
      scope.all("/api/*", (request, reply) => listener(request.raw, reply.hijack().raw));
    });
    console.log(await app.listen({ host: "127.0.0.1", port: 0 }));`,
};

test.each(Object.entries(MOUNTS))("the handler is mounted in %s", async (_, code) => {
  const script = `import { createHandler } from "./dist/handler.mjs";\n${code}`;
  const server = startNode(["--input-type=module", "-e", script], {
    cwd,
    env: { SHAPEWRIGHT_TOKEN: "sesame", PRICE: "50" },
  });
  const url = `${(await server.printed(/^http:\S+\n/)).trim()}/api`;
  await expectService(url);
  const headers = { ...AUTHORISED, prefer: "respond-async" };
  const accepted = await fetch(`${url}/quotes/1`, { method: "POST", body: '{"quantity":1}', headers });
  expect(accepted.headers.get("location")).toMatch(/^\/api\/runs\//);
});

test("the Dockerfile's commands leave a server that needs only its dependencies", async () => {
  await run("npm", "prune", "--omit=dev", "--ignore-scripts", "--no-audit");
  const env = { HOST: "127.0.0.1", PORT: "0", SHAPEWRIGHT_TOKEN: "sesame", PRICE: "50" };
  await expectService((await startNode(["dist/main.mjs"], { cwd, env }).printed(/^http:\S+\n/)).trim());
});
