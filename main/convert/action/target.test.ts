import { readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { startNode } from "../../testing/processes.ts";
import { diagramText, parse, type Shapes, Workbench } from "../../testing/workbench.ts";
import { projectOf } from "../project/export.ts";
import { exported, QUOTES } from "../server/testing/exported.ts";
import { actionTarget } from "./target.ts";

const bench = new Workbench();

test("inputs become a typed packet, its fields become outputs, and a failure is an annotation", async () => {
  const { cwd } = await exported(QUOTES, "--target", "github-action", "--workflow", "QuoteWorkflow");
  const text = readFileSync(join(cwd, "action.yml"), "utf8");
  expect(load(text)).toMatchObject({
    inputs: { quantity: { required: true }, rush: { required: false } },
    outputs: { total: {} },
  });
  expect(text).not.toMatch(/\$\{\{ secrets/);
  const GITHUB_OUTPUT = join(cwd, "outputs");
  const run = (env: object) =>
    startNode(["dist/main.mjs"], { cwd, env: { GITHUB_OUTPUT, INPUT_ID: "7", INPUT_RUSH: "", ...env } }).finished;

  const note = "one\ntotal=0\n$(two)";
  const inputs = {
    INPUT_QUANTITY: "2",
    INPUT_TAGS: "a\nb\n",
    INPUT_ADDRESS: '{"city":"Oslo"}',
    INPUT_DUE: "2030-01-05T00:00:00Z",
    INPUT_NOTE: note,
  };
  expect(await run(inputs)).toEqual({ status: 0, stdout: "", stderr: "" });
  const written = [...readFileSync(GITHUB_OUTPUT, "utf8").matchAll(/^(\w+)<<(.+)\n([\s\S]*?)\n\2\n/gm)];
  const outputs = Object.fromEntries(written.map(([, name, , value]) => [name, value]));
  expect(outputs).toMatchObject({ total: "85", note, tags: '["a","b"]' });
  expect(JSON.parse(outputs.packet)).toMatchObject({ id: 7, address: { city: "Oslo" } });

  expect(await run({ INPUT_QUANTITY: "two" })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error::The field quantity /),
  });
  expect(await run({ INPUT_QUANTITY: "0" })).toMatchObject({ status: 1, stdout: "::error::Too few:%0A100%25 wrong\n" });
});

const flow = (name: string, packet = "{ n: number }") => ({ kind: "workflow", name, packet });

test.each<[string, Shapes]>([
  ['the diagram has "A" and "B"', { a: flow("A"), b: flow("B") }],
  [
    'step "ok" waits for a person',
    { a: flow("A"), b: { ...flow("B"), in: "a" }, ok: { kind: "approval", in: "b", code: "Yes?" } },
  ],
  ['"two words" cannot be an input', { a: flow("A", '{ "two words": string }') }],
  ["is not one type of object", { a: flow("A", "string[]") }],
])("nothing is written if it says: %s", async (message, shapes) => {
  const { files, diagnostics } = await projectOf(bench.compiler, parse(diagramText(shapes)), "app", actionTarget());
  expect([files, diagnostics.map((each) => each.message).join()]).toEqual([
    undefined,
    expect.stringContaining(message),
  ]);
});
