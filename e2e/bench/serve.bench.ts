import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { CLI } from "../support/launch.ts";
import { expect, shapesText, test } from "../support/test.ts";
import { alternate, PEERS, report, writeFiles } from "./measure.ts";

const CONNECTIONS = 50;
/** What V8 makes of the same code differs from process to process. */
const PROCESSES = 4;
/** The machine's speed drifts within seconds, so the turns are short and many. */
const TURN_MS = 100;
const ROUNDS = 50;
const WARMING_MS = 1500;
const ORDER = {
  customer: "Ada",
  express: true,
  items: ["lamp", "desk"].map((sku) => ({ sku, quantity: 2, price: 40 })),
};
const BODY = JSON.stringify(ORDER);

function diagram(modifier: string) {
  const step = (body: string) => ({
    in: "flow",
    code: `export default ${modifier}function (order: Order) { ${body} }`,
  });
  const code = `export interface Order {
    id: number; customer: string; express?: boolean; total?: number; status?: string;
    items: { sku: string; quantity: number; price: number }[];
  }`;
  return shapesText(
    {
      order: { code },
      flow: { kind: "workflow", label: "OrderWorkflow" },
      request: { kind: "trigger", in: "flow", http: "POST /orders/:id" },
      price: step("order.total = order.items.reduce((sum, { quantity, price }) => sum + quantity * price, 0);"),
      ship: step('order.status = order.express ? "express" : "standard";'),
    },
    ["request>price", "price>ship"],
  );
}

/** Plain sockets, one request at a time on each: a client library would be slower than the servers that it measures. */
async function requestsASecond(url: string, ms: number) {
  const { host, port } = new URL(url);
  const head = `POST /orders/7 HTTP/1.1\r\nhost: ${host}\r\ncontent-type: application/json\r\ncontent-length: ${BODY.length}`;
  const request = Buffer.from(`${head}\r\n\r\n${BODY}`);
  const start = performance.now();
  let answered = 0;
  const client = () =>
    new Promise((resolve, reject) => {
      const socket = connect({ host: "127.0.0.1", port: Number(port), noDelay: true }, () => socket.write(request));
      socket.on("error", reject).on("close", resolve);
      socket.on("data", (chunk: Buffer) => {
        if (chunk.includes("HTTP/1.1 ") && !chunk.includes("HTTP/1.1 200")) reject(new Error(String(chunk)));
        if (!chunk.includes('"status":"express"')) return;
        answered++;
        if (performance.now() - start < ms) socket.write(request);
        else socket.end();
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return (answered * 1000) / (performance.now() - start);
}

for (const mode of ["sync", "async"])
  test(`a validated route with ${mode} steps`, async ({ folder }) => {
    writeFiles(folder, { "orders.shapes": diagram(mode === "async" ? "async " : "") });
    const children: ChildProcess[] = [];
    const listen = async (...args: string[]) => {
      // Linux shares the processors out by session, and `serve` starts its server in one of its own.
      const detached = args[0] !== CLI;
      const child = spawn(process.execPath, args, { cwd: folder, detached, stdio: ["pipe", "pipe", "ignore"] });
      children.push(child);
      const url = String(await once(child.stdout, "data")).trim();
      const post = (body: unknown) =>
        fetch(`${url}/orders/7`, {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify(body),
        });
      expect(await (await post(ORDER)).json()).toEqual({ ...ORDER, id: 7, total: 160, status: "express" });
      expect((await post({ ...ORDER, items: [{ sku: 1 }] })).status).toBe(400);
      return url;
    };
    try {
      const peer = (name: string) => listen(join(PEERS, "order-route.mjs"), name, mode, join(folder, "red"));
      const urls: string[] = [];
      for (let copy = 0; copy < PROCESSES; copy++)
        urls.push(await listen(CLI, "serve", "orders.shapes", "--port", "0"), await peer("zod"), await peer("ifs"));
      const slowest = await peer("node-red");
      for (const url of [...urls, slowest]) await requestsASecond(url, WARMING_MS);
      const rates: number[][] = [[], [], []];
      for (let round = 0; round < ROUNDS; round++)
        for (const [index, url] of urls.entries())
          rates[index % rates.length].push(await requestsASecond(url, TURN_MS));
      const [ours, zod, ifs] = rates.map((side) => side.reduce((sum, rate) => sum + rate) / side.length);
      // In a short turn it would answer only a few requests on each connection.
      const [nodeRed] = await alternate(5, () => requestsASecond(slowest, WARMING_MS));
      const row = { work: `\`serve\`, a validated route, ${mode} steps`, ours, unit: "requests/s" };
      report({ ...row, against: "`node:http` and zod", baseline: zod, atLeast: 0.9 });
      report({ ...row, against: "`node:http` and `if`s", baseline: ifs, atLeast: 0.9 });
      report({ ...row, against: "Node-RED 4", baseline: nodeRed });
    } finally {
      const alive = children.filter(({ exitCode }) => exitCode === null);
      await Promise.all(alive.map((child) => child.kill() && once(child, "exit")));
    }
  });
