import { expect } from "vitest";
import type { Arguments } from "../../../common/kinds/arguments.ts";
import type { ShapeFields } from "../../../common/kinds/shape.ts";
import { startNode } from "../../testing/processes.ts";
import { diagramText, type Links, parse, type Shapes, type Workbench } from "../../testing/workbench.ts";
import type { Variant } from "../core/plan/types.ts";

interface Extras {
  /** Code beside the packet's type. */
  readonly shared?: string;
  readonly shapes?: Shapes;
  /** In place of the plain chain. */
  readonly links?: Links;
  readonly variant?: Variant;
}

export function use(name: string, given: Arguments, into?: string): ShapeFields {
  return { kind: "function", use: name, with: given, into };
}

/** A program that runs some steps in turn on an empty packet with the given fields, and prints it. */
export function chain(fields: string, steps: Record<string, ShapeFields>, extras: Extras = {}): [Shapes, Links] {
  const ids = Object.keys(steps);
  const shapes: Shapes = {
    type: `export interface Job { ${fields} }\n${extras.shared ?? ""}`,
    app: "export async function main() { console.log(JSON.stringify(await JobWorkflow.Execute({}))); }",
    flow: { kind: "workflow", label: "JobWorkflow" },
    ...Object.fromEntries(ids.map((id) => [id, { in: "flow", ...steps[id] }])),
    ...extras.shapes,
  };
  return [shapes, extras.links ?? ids.slice(1).map((id, index) => `${ids[index]}>${id}`)];
}

export async function finalPacket(bench: Workbench, ...parts: Parameters<typeof chain>): Promise<unknown> {
  const diagram = parse(diagramText(...chain(...parts)));
  const { modules, diagnostics } = await bench.compiler.build(diagram, {}, parts[2]?.variant);
  expect(diagnostics).toEqual([]);
  if (!modules) throw new Error("The build gave no modules.");
  const { stdout, stderr } = await startNode(bench.compiler.stage(modules).args).finished;
  expect(stderr).toBe("");
  return JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "");
}
