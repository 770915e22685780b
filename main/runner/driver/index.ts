// Runs in the user's process instead of `main`: one workflow, on one packet.

import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { loadWorkflow, packetAsJson } from "./load.ts";
import type { DriverRequest } from "./request.ts";

const [requestFile = ""] = process.argv.splice(2, 1);
const request: DriverRequest = deserialize(readFileSync(requestFile));

// The packet must have the last line to itself, whatever the steps have printed.
let endsLine = true;
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
  if (chunk.length > 0) endsLine = chunk.at(-1) === "\n" || chunk.at(-1) === 10;
  return Reflect.apply(write, undefined, [chunk, ...rest]);
};

process.once("beforeExit", () => {
  console.error(`${request.workflow.name} cannot finish: it waits for a promise that nothing will settle.`);
  process.exit(1);
});

const packet = await (await loadWorkflow(request.workflow)).Execute(request.packet);
// A server or a timer that a shape has started does not keep the process alive.
write(`${endsLine ? "" : "\n"}${packetAsJson(packet)}\n`, () => process.exit());
