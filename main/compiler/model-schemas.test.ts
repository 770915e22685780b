import { describe, expect, test } from "vitest";
import { modelBench, once } from "./testing/model-bench.ts";

const { bench, replies, requests, load, sent } = await modelBench();

describe("types that all hold each other", () => {
  // Spelt out to eight levels, these would be over ten million objects.
  const numbers = [...Array(30).keys()];
  const links = (n) => numbers.slice(1, 12).map((step) => `t${(n + step) % 30}?: T${(n + step) % 30};`);
  // No model can give a `Live`, which shows only after its `Part` has been written, with a reference to it.
  const web = `${numbers.map((n) => `interface T${n} { id: number; ${links(n).join(" ")} }`).join("\n")}
    interface Live { part: Part; since: Date }
    interface Part { id: number; owner?: Live }
    export interface Root { id: number; t0?: T0; live?: Live; kit?: { part: Part } }
    export function file(root: Root) { return "filed " + root.id; }`;
  const program = once(() => load({ Answers: { schema: "Root" }, Calls: { tools: ["file"] } }, { web }));
  const nested = (id) => ["t0", "t11", "t22", "t3"].reduceRight((inner, name) => ({ id: 1, [name]: inner }), { id });

  test("can be an answer, which is held to them", async () => {
    const { Answers } = await program();
    replies.push(JSON.stringify(nested("two")), JSON.stringify(nested(2)));
    expect((await Answers.Execute({ text: "Hi" })).answer).toEqual(nested(2));
    expect(sent()).toContain("t0.t11.t22.t3.id: ");
    const { schema } = requests[0].body.response_format.json_schema;
    const text = JSON.stringify(schema);
    const referred = [...text.matchAll(/"#\/\$defs\/(\w+)"/g)].map(([, name]) => name);
    expect(new Set(referred)).toEqual(new Set(Object.keys(schema.$defs)));
    expect(text).not.toMatch(/"(live|owner)"/);
  });

  test("can be a tool's input, which is held to them", async () => {
    const { Calls } = await program();
    replies.push({ tool: "file", input: nested("two") }, { tool: "file", input: nested(2) }, "done");
    await Calls.Execute({ text: "Hi" });
    expect(sent(1)).not.toContain("filed 1");
    expect(sent(2)).toContain("filed 1");
  });
});

test.each([
  [{ schema: "Wide" }, "the type Wide"],
  [{ tools: ["take"] }, "the input of the tool take"],
])("a schema that would crowd every request is a warning: %j", async (step, what) => {
  const shapesWith = (fields) => ({
    types: `export interface Wide { ${[...Array(fields).keys()].map((n) => `field${n}?: string`).join("; ")} }
      export function take(wide: Wide) {}`,
    flow: { kind: "workflow", label: "Flow", packet: "object" },
    ask: { kind: "llm", in: "flow", start: true, model: "ollama/test", code: "Hi", ...step },
  });
  const warnings = async (fields) =>
    (await bench.check(shapesWith(fields))).filter(({ code }) => code === "large-schema");
  expect(await warnings(3000)).toEqual([]);
  expect(await warnings(4000)).toMatchObject([
    {
      severity: "warning",
      shape: "ask",
      message: expect.stringContaining(`119 kB with every request, to describe ${what}.`),
    },
  ]);
});
