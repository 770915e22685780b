import { expect } from "vitest";
import type { ShapeFields } from "../../../common/diagram/schema.ts";
import { startNode } from "../../testing/processes.ts";
import { diagramText, type Links, parse, type Shapes, type Workbench } from "../../testing/workbench.ts";
import type { Variant } from "../core/plan/types.ts";

const SHARED = `
export interface Job { log: unknown[]; n: number; total?: number; list?: number[] }
export const newJob = (): Job => ({ log: [], n: 0 });
export const controller = new AbortController();
export const tick = () => new Promise((done) => setImmediate(done));
export const aborted = (signal: AbortSignal) => new Promise((done) => signal.addEventListener("abort", done));
export async function show(run: (job: Job) => unknown) {
  const job = newJob();
  try { await run(job); } catch (error) { job.log.push("threw " + error); }
  console.log(job.log.join(", "));
}`;

export const SHOW = "await show((job) => JobWorkflow.Execute(job, { signal: controller.signal }));";

/** A step is the body of its function, or its fields with that body as `does`. */
export type Steps = Record<string, string | (ShapeFields & { does?: string })>;

/** A workflow that starts at the first of some steps, each of which logs its id before it does anything else. */
export function jobWorkflow(steps: Steps, links: Links = [], app = SHOW): [Shapes, Links] {
  const shapes: Shapes = { shared: SHARED, app, flow: { kind: "workflow", label: "JobWorkflow" } };
  for (const [index, [id, step]] of Object.entries(steps).entries()) {
    const { does = "", ...fields } = typeof step === "string" ? { does: step } : step;
    const parameters = /\bstep\b/.test(does) ? "packet: Job, step: StepContext" : "packet: Job";
    const code = `export ${does.includes("await") ? "async " : ""}function ${id}(${parameters}) { packet.log.push("${id}"); ${does} }`;
    shapes[id] = { in: "flow", start: index === 0, ...("kind" in fields ? {} : { code }), ...fields };
  }
  return [shapes, links];
}

/** All that a program around such a workflow prints. */
export async function outputOf(
  bench: Workbench,
  variant: Variant,
  ...parts: Parameters<typeof jobWorkflow>
): Promise<string> {
  const diagram = parse(diagramText(...jobWorkflow(...parts)));
  const { modules, diagnostics } = await bench.compiler.build(diagram, {}, variant);
  expect(diagnostics).toEqual([]);
  if (!modules) throw new Error("The build gave no modules.");
  const { stdout, stderr } = await startNode(bench.compiler.stage(modules).args).finished;
  return (stdout + stderr).trimEnd();
}
