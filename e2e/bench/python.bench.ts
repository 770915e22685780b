import { findPython } from "../../runtime/python/find.ts";
import { CLI } from "../support/launch.ts";
import { expect, test } from "../support/test.ts";
import { canonical } from "./diagrams.ts";
import { median, node, report, writeFiles } from "./measure.ts";

const ECHO = `import json, sys
for line in sys.stdin:
    sys.stdout.write(json.dumps(json.loads(line)) + "\\n")
    sys.stdout.flush()`;

const APP = `import { spawn } from "node:child_process";
export interface Order { id: string; note: string; total: number; lines: { sku: string; name: string; price: number; count: number }[] }

export async function main([python]: string[]) {
  const lines = Array.from({ length: 12 }, (_, n) => ({ sku: "SKU-" + (1000 + n), name: "A lamp with a shade", price: 9.5 + n, count: n }));
  const packet: Order = { id: "order-1", note: "", total: 0, lines };
  packet.note = "n".repeat(1024 - JSON.stringify(packet).length);
  const child = spawn(python!, ["-c", ${JSON.stringify(ECHO)}]);
  let [unread, answer] = ["", (_: unknown) => {}];
  child.stdout.setEncoding("utf8").on("data", (text) => {
    unread += text;
    if (!unread.endsWith("\\n")) return;
    answer(JSON.parse(unread));
    unread = "";
  });
  const echo = () => new Promise((resolve) => {
    answer = resolve;
    child.stdin.write(JSON.stringify(packet) + "\\n");
  });
  const time = async (call: () => Promise<unknown>) => {
    const start = performance.now();
    for (let count = 0; count < 500; count++) await call();
    return (performance.now() - start) * 2;
  };
  const rounds = [];
  for (let round = 0; round < 41; round++) rounds.push([await time(() => OrderWorkflow.Execute(packet)), await time(echo)]);
  child.kill();
  console.log(JSON.stringify({ rounds, total: packet.total }));
}`;

test("Python", ({ folder }) => {
  const shapes = {
    app: { code: APP },
    flow: { kind: "workflow", label: "OrderWorkflow" },
    count: {
      in: "flow",
      language: "python",
      code: 'def count(packet: Order) -> bool:\n    packet["total"] += 1\n    return packet["total"] > 100\n',
    },
  };
  writeFiles(folder, { "a.shapes": canonical(shapes) });
  node([CLI, "build", "a.shapes", "--out", "out"], folder);
  const { rounds, total } = JSON.parse(node(["out/main.mjs", findPython([folder]).command], folder));
  expect(total).toBe(41 * 500);
  const [ours, baseline] = [0, 1].map((side) => median(rounds.map((round: number[]) => round[side])));
  const work = "A warm Python step, 1 KB packet";
  report({ work, ours, baseline, against: "JSON echo over a pipe", unit: "µs", atMost: 1.5 });
});
