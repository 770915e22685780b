import { describe, expect, test } from "vitest";
import { exampleOf, sourceOf } from "../../common/trace/example.ts";
import { Misfit } from "../../runtime/service/scalars.ts";
import { validatorFor } from "../../runtime/service/validate.ts";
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

describe("types that all hold each other", () => {
  // Spelt out to eight levels, these would be over ten million objects.
  const numbers = [...Array(30).keys()];
  const links = (n) => numbers.slice(1, 12).map((step) => `t${(n + step) % 30}?: T${(n + step) % 30};`);
  const shapes = {
    ...withPacket("T0"),
    web: numbers.map((n) => `export interface T${n} { id: number; ${links(n).join(" ")} }`).join("\n"),
  };
  const nested = (path, id) => path.reduceRight((inner, n) => ({ id: 1, [`t${n}`]: inner }), { id });

  test("are each written once, and validated eight levels deep", async () => {
    const schema = await schemaOf(shapes);
    expect(JSON.stringify(schema).length).toBeLessThan(300_000);
    const validate = validatorFor(schema);
    for (const path of [[1, 2, 3, 4, 5, 6, 7], [11, 22, 3, 14, 25, 6, 17], [11]]) {
      expect(validate(nested(path, 2))).toEqual(nested(path, 2));
      const misfit = validate(nested(path, "two"));
      expect(misfit instanceof Misfit && misfit.field()).toBe([...path.map((n) => `t${n}`), "id"].join("."));
    }
  });

  test("are known to a Python step", async () => {
    const code = 'def step(packet: T0):\n    if "t11" in packet:\n        packet["t11"]["id"].upper()\n';
    const found = await bench.check({ ...shapes, step: { in: "flow", language: "python", code } });
    expect(found).toMatchObject([{ shape: "step", line: 3, message: expect.stringMatching(/upper.*float/s) }]);
  });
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
