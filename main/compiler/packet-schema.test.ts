import { expect, test } from "vitest";
import { exampleOf, sourceOf } from "../../common/trace/example.ts";
import { diagramText, parse, type Shapes, Workbench } from "../testing/workbench.ts";

const bench = new Workbench();

function withPacket(type: string): Shapes {
  return {
    type: `export type Größe = ${type};`,
    flow: { kind: "workflow", label: "GrößeWorkflow" },
    step: { in: "flow", code: "export function step(packet: Größe) {}" },
  };
}

async function schemaOf(shapes: Shapes) {
  return (await bench.compiler.packetSchemas(parse(diagramText(shapes)))).get("flow");
}

test("a packet's schema has its fields, their comments, and the types that JSON lacks", async () => {
  expect(await schemaOf(withPacket("{\n/** In cents. */\ntotal: number; due?: Date }"))).toEqual({
    type: "object",
    properties: {
      total: { type: "number", description: "In cents." },
      due: { type: "string", format: "date-time", tsType: "Date" },
    },
    required: ["total"],
    additionalProperties: false,
  });
  expect(await schemaOf({ ...withPacket("{}"), type: "" })).toBeUndefined();
});

test.each([
  '{ id: string; "a b": 1 | 2; ok: boolean; lines: { n: number }[]; pair: [string, number]; who: string | null }',
  "{ at: Date; big: bigint; seen: Set<string>; index: Map<string, number>; counts: Record<string, number> }",
  "{ next: Größe | null; children: Größe[]; any: unknown }",
  '{ kind: "a"; a: number } | { kind: "b"; b: string }',
])("the example of %s passes the type check, and runs", async (type) => {
  const shapes = withPacket(type);
  const packet = sourceOf(exampleOf((await schemaOf(shapes)) ?? {}));
  expect(await bench.output({ ...shapes, main: `console.log(typeof GrößeWorkflow.Execute(${packet}));` })).toEqual([
    "object",
  ]);
});

test("a build names the workflows to offer only if its code starts none", async () => {
  const shapes = {
    ...withPacket("{}"),
    outer: { kind: "workflow", packet: "Größe" },
    call: { kind: "call", in: "outer", workflow: "GrößeWorkflow" },
  };
  expect((await bench.build(shapes)).uncalled).toEqual({ workflows: ["outer"], hasMain: false });
  expect((await bench.build({ ...shapes, main: "GrößeWorkflow.Execute({});" })).uncalled).toBeUndefined();
});
