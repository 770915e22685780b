import { cli } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";

type Steps = Record<string, string | { does?: string; [field: string]: unknown }>;

const SHARED = `export interface Order { total: number; log: string[]; [field: string]: any }
export class Declined extends RangeError { code = 51; }
export const sleep = (ms: number) => new Promise((done) => setTimeout(done, ms));
/** Lets a test choose which of two things takes longer. */
export const pause = (name: string) => sleep(process.env.SLOW === name ? 60 : 1);
export async function main() { for (const total of [1, 2]) await OrderWorkflow.Execute({ total, log: [] }); }`;

/** A diagram of one workflow, whose steps are given by their bodies. A link `"a>b"` is a plain connector. */
export function orders(steps: Steps, links: (string | object)[] = []): string {
  const shapes = Object.entries(steps).map(([id, step]) => {
    const { does, ...fields } = typeof step === "string" ? { does: step } : step;
    const head = `export default ${does?.includes("await") ? "async " : ""}function (packet: Order, step: StepContext<any>)`;
    return [id, { in: "flow", code: does === undefined ? undefined : `${head} { ${does} }`, ...fields }];
  });
  const all = {
    app: { code: SHARED },
    flow: { kind: "workflow", label: "OrderWorkflow" },
    ...Object.fromEntries(shapes),
  };
  const connectors = links.map((link) =>
    typeof link === "string" ? { from: link.split(">")[0], to: link.split(">")[1] } : link,
  );
  return `shapewright: 1\nshapes: ${JSON.stringify(all)}\nconnectors: ${JSON.stringify(connectors)}\n`;
}

export function project(text: string, files: Record<string, string> = {}) {
  const cwd = scratch({ "a.shapes": text, ...files });
  const test = (args: string[] = [], env = {}) => cli(["test", "a.shapes", ...args], { cwd, env });
  return {
    cwd,
    test,
    record: (name: string, packet: object, args: string[] = [], env = {}) =>
      test(["--record", name, "--workflow", "flow", "--packet", JSON.stringify({ log: [], ...packet }), ...args], env),
    results: async (args: string[] = [], env = {}) => JSON.parse((await test(["--json", ...args], env)).stdout).cases,
    edit: (from: string, to: string) => writeFiles(cwd, { "a.shapes": text.replace(from, to) }),
  };
}
