import { packetAsJson } from "../../../runtime/service/json.ts";
import { loadWorkflow } from "./load.ts";
import type { RunRequest } from "./request.ts";
import { answerFromRecord } from "./stubs.ts";

/** Runs one workflow, prints its final packet unless it is a replay, and ends the process. */
export async function runOnce({ workflow, packet, script, trigger }: RunRequest): Promise<void> {
  // The packet must have the last line to itself, whatever the steps have printed.
  let endsLine = true;
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (chunk.length > 0) endsLine = chunk.at(-1) === "\n" || chunk.at(-1) === 10;
    return Reflect.apply(write, undefined, [chunk, ...rest]);
  };

  process.once("beforeExit", () => {
    console.error(`${workflow.name} cannot finish: it waits for a promise that nothing will settle.`);
    process.exit(1);
  });

  const loaded = await loadWorkflow(workflow);
  const result = await (loaded.triggers?.[trigger ?? ""] ?? loaded).Execute(
    packet,
    script && { signal: answerFromRecord(script) },
  );
  // A server or a timer that a shape has started does not keep the process alive.
  write(script ? "" : `${endsLine ? "" : "\n"}${packetAsJson(result)}\n`, () => process.exit());
  // An exit handler, or a last tick of such a timer, would print below the packet.
  if (!script) process.stdout.write = process.stderr.write.bind(process.stderr);
}
