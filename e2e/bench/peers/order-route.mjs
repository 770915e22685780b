// Serves the benchmark's route by hand or in Node-RED, and prints its address. It ends with its standard input.
import { once } from "node:events";
import { createServer } from "node:http";

const [peer, mode, folder] = process.argv.slice(2);

/** Gives the field that does not fit. Node-RED takes this function as text. */
function misfitIn({ id, customer, express, items }) {
  if (!Number.isFinite(id)) return "id";
  if (typeof customer !== "string") return "customer";
  if (express !== undefined && typeof express !== "boolean") return "express";
  if (!Array.isArray(items)) return "items";
  const fits = (item) => typeof item?.sku === "string" && Number.isFinite(item.quantity) && Number.isFinite(item.price);
  return items.every(fits) ? undefined : "items";
}

function price(order) {
  order.total = order.items.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
}

function ship(order) {
  order.status = order.express ? "express" : "standard";
}

async function withZod() {
  const z = await import("zod");
  const item = z.object({ sku: z.string(), quantity: z.number(), price: z.number() });
  const schema = z.object({
    customer: z.string(),
    express: z.boolean().optional(),
    items: z.array(item),
    id: z.number(),
  });
  return (given) => {
    const { data, error } = schema.safeParse(given);
    return data ?? String(error.issues[0].path[0]);
  };
}

function byHand(validate) {
  const steps = mode === "async" ? [async (order) => price(order), async (order) => ship(order)] : [price, ship];
  return createServer((request, response) => {
    const send = (status, body) => {
      const text = `${JSON.stringify(body)}\n`;
      response.writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(text) });
      response.end(text);
    };
    const [, id] = /^\/orders\/([^/?]+)$/.exec(request.url) ?? [];
    if (request.method !== "POST" || !id) return send(404, {});
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", async () => {
      let order;
      try {
        order = validate(Object.assign(JSON.parse(Buffer.concat(chunks).toString()), { id: Number(id) }));
      } catch {
        order = "body";
      }
      if (typeof order === "string") return send(400, { field: order });
      for (const step of steps) mode === "async" ? await step(order) : step(order);
      send(200, order);
    });
  });
}

async function nodeRed() {
  const { default: RED } = await import("node-red");
  const server = createServer((request, response) => RED.httpNode(request, response));
  const logging = { console: { level: "off" } };
  RED.init(server, {
    userDir: folder,
    httpAdminRoot: false,
    httpNodeRoot: "/",
    logging,
    telemetry: { enabled: false },
  });
  const started = () => new Promise((resolve) => RED.events.once("flows:started", resolve));
  await Promise.all([started(), RED.start()]);
  const check = `msg.payload.id = Number(msg.req.params.id);
    const field = (${misfitIn})(msg.payload);
    return field ? [null, Object.assign(msg, { statusCode: 400, payload: { field } })] : [msg, null];`;
  const step = (work) => ({ type: "function", outputs: 1, func: `(${work})(msg.payload); return msg;` });
  const flows = [
    { id: "in", type: "http in", url: "/orders/:id", method: "post", wires: [["check"]] },
    { id: "check", type: "function", outputs: 2, func: check, wires: [["price"], ["out"]] },
    { id: "price", ...step(price), wires: [["ship"]] },
    { id: "ship", ...step(ship), wires: [["out"]] },
    { id: "out", type: "http response", wires: [] },
  ].map((node) => ({ ...node, z: "tab" }));
  await Promise.all([
    started(),
    RED.runtime.flows.setFlows({ flows: { flows: [{ id: "tab", type: "tab" }, ...flows] } }),
  ]);
  return server;
}

const server =
  peer === "node-red"
    ? await nodeRed()
    : byHand(peer === "zod" ? await withZod() : (order) => misfitIn(order) ?? order);
process.stdin.resume().on("end", () => process.exit());
await once(server.listen(0, "127.0.0.1"), "listening");
console.log(`http://127.0.0.1:${server.address().port}`);
