// Times ten steps in Node-RED or LangGraph.js, and prints { microseconds, total }.
import { createServer } from "node:http";

const [peer, folder] = process.argv.slice(2);
const numbers = [...Array(10).keys()];

async function nodeRed() {
  const { default: RED } = await import("node-red");
  const quiet = { console: { level: "off" } };
  let finish;
  RED.init(createServer(), {
    userDir: folder,
    httpAdminRoot: false,
    httpNodeRoot: false,
    logging: quiet,
    telemetry: { enabled: false },
    functionGlobalContext: { finish: (packet) => finish(packet) },
  });
  const started = () => new Promise((resolve) => RED.events.once("flows:started", resolve));
  await Promise.all([started(), RED.start()]);
  const flows = numbers.map((n) => ({
    id: `n${n}`,
    z: "tab",
    type: "function",
    outputs: 1,
    func: `msg.total = (msg.total * 31 + ${n}) % 1000003; ${n < 9 ? "return msg;" : 'global.get("finish")(msg);'}`,
    wires: [n < 9 ? [`n${n + 1}`] : []],
  }));
  await Promise.all([
    started(),
    RED.runtime.flows.setFlows({ flows: { flows: [{ id: "tab", type: "tab" }, ...flows] } }),
  ]);
  const first = RED.nodes.getNode("n0");
  return (packet) =>
    new Promise((resolve) => {
      finish = resolve;
      first.receive(packet);
    });
}

async function langGraph() {
  const { Annotation, END, START, StateGraph } = await import("@langchain/langgraph");
  const graph = new StateGraph(Annotation.Root({ total: Annotation() }));
  for (const n of numbers) graph.addNode(`n${n}`, ({ total }) => ({ total: (total * 31 + n) % 1000003 }));
  for (const n of numbers) graph.addEdge(n > 0 ? `n${n - 1}` : START, `n${n}`);
  const compiled = graph.addEdge("n9", END).compile();
  return (packet) => compiled.invoke(packet);
}

const [run, count] = peer === "node-red" ? [await nodeRed(), 2000] : [await langGraph(), 60];
const times = [];
for (let round = 0; round < 11; round++) {
  const start = performance.now();
  for (let total = 0; total < count; total++) await run({ total });
  times.push(((performance.now() - start) * 1000) / count);
}
console.log(JSON.stringify({ microseconds: times.sort((a, b) => a - b)[5], total: (await run({ total: 1 })).total }));
process.exit();
