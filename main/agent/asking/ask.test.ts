import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { startModelServer } from "../../testing/model-server.ts";
import { scratch } from "../../testing/scratch.ts";
import { parse } from "../../testing/workbench.ts";
import { askForChange } from "./ask.ts";

const DIAGRAM = 'shapewright: 1\nshapes:\n  app: { code: "export const n = 1;" }\n';
const edit = (...operations) => ({ tool: "edit", input: { operations: JSON.stringify(operations) } });
const setCode = (code) => edit({ op: "set", id: "app", code });

afterEach(() => vi.unstubAllEnvs());

async function setUp(replies, files = {}) {
  const server = await startModelServer(replies);
  onTestFinished(server.close);
  const [folder, steps] = [scratch(files), []];
  const ask = (request = {}, text = DIAGRAM, signal = new AbortController().signal) =>
    askForChange(
      parse(text),
      join(folder, "a.shapes"),
      { number: 1, text: "Change it.", model: "ollama/m", baseUrl: server.url, selected: [], earlier: [], ...request },
      { signal, report: (step) => steps.push(step) },
    );
  return { server, folder, steps, ask };
}

test("a model that stops at an error is sent back, and its code neither runs nor is written", async () => {
  const { ask, server, folder, steps } = await setUp([]);
  const writes = `import { writeFileSync } from "node:fs";\nwriteFileSync(${JSON.stringify(join(folder, "ran"))}, "");`;
  server.replies.push(setCode('export const n: number = "2";'), "Done.", setCode(writes), "Mended.");
  expect(await ask({ selected: ["app"] })).toMatchObject({
    answer: "Mended.",
    errors: 0,
    tokens: 72,
    patch: { shapes: [["app", { code: writes }]] },
  });
  expect(steps.map(({ text }) => text)).toEqual([
    "Made 1 edit: 1 error",
    "Sent back to go on",
    "Made 1 edit: it checks",
  ]);
  expect(server.requests[2].body.messages.at(-1).content).toMatch(/TS2322.*Selected shapes: app.*Change it\./s);
  expect(server.requests[0].body.tools.map((tool) => tool.function.name)).toEqual(["edit", "check", "read", "guide"]);
  expect(readdirSync(folder)).toEqual([]);
});

test("operations come as YAML too, and may need the compiler", async () => {
  const operations = `- { op: add, id: flow, kind: workflow, label: NumberWorkflow, packet: "{ n: number }" }
- { op: add, id: abs, kind: function, in: flow, use: twice, with: [packet.n], into: n }
- op: set
  id: app
  code: |
    export const twice = (n: number) => n * 2;
- { op: into-code, id: abs }`;
  const { ask, steps } = await setUp([{ tool: "edit", input: { operations } }, "Done."]);
  const { patch } = await ask();
  expect(steps).toEqual([{ text: "Made 4 edits: it checks", faults: [] }]);
  expect(new Map(patch.shapes).get("abs").code).toContain("twice(packet.n)");
});

test("it gives up after three rounds, and is not held to errors that were there before", async () => {
  const { ask, server } = await setUp([setCode("missing();"), "One.", "Two.", "Three.", "It is broken."]);
  expect(await ask()).toMatchObject({ answer: "Three.", errors: 1 });
  expect(await ask({}, DIAGRAM.replace("= 1", "= missing"))).toMatchObject({ errors: 1, patch: undefined });
  expect(server.requests).toHaveLength(5);
});

test("a faulty edit, or one that names a file, changes nothing and goes back to the model", async () => {
  const added = { op: "add", id: "more", code: "export {};" };
  const { ask, server, steps } = await setUp(
    [
      edit(added, { op: "remove", id: "nothing" }),
      edit({ op: "add", id: "b", kode: "" }),
      { tool: "edit", input: { operations: "- op: add\n- [x" } },
      edit({ op: "add", id: "notes", file: "notes.ts" }),
      edit({ op: "settings", generate: "src" }),
      "I cannot.",
    ],
    { "notes.ts": "// private words" },
  );
  expect(await ask()).toMatchObject({ answer: "I cannot.", patch: undefined });
  expect(steps.flatMap(({ faults }) => faults)).toEqual([
    expect.stringContaining("Operation 2"),
    expect.stringContaining('no field "kode"'),
    expect.stringContaining("Line 2"),
    expect.stringContaining('Only the user can set "file"'),
    expect.stringContaining('Only the user can set "generate"'),
  ]);
  expect(JSON.stringify(server.requests.at(-1).body)).toMatch(/^(?!.*private words).*Only the user/);
});

test("the folder's .env gives the key, but not the address", async () => {
  const other = await startModelServer();
  onTestFinished(other.close);
  const { ask, server } = await setUp(["Hello."], { ".env": `OPENAI_API_KEY=from-file\nOPENAI_BASE_URL=${other.url}` });
  vi.stubEnv("OPENAI_API_KEY", undefined);
  vi.stubEnv("OPENAI_BASE_URL", server.url);
  await ask({ model: "openai/m", baseUrl: undefined });
  expect(server.requests[0].headers.authorization).toBe("Bearer from-file");
  expect([other.requests, process.env.OPENAI_API_KEY]).toEqual([[], undefined]);
});

test("a bad choice of model is named, and a request can be stopped", async () => {
  const { ask, server } = await setUp([{ text: "Thinking", pauseUntil: new Promise(() => undefined) }]);
  await expect(ask({ model: "m" })).rejects.toThrow("provider/name");
  await expect(ask({ baseUrl: "here" })).rejects.toThrow("must start with http");
  await expect(ask({ model: "openai-compatible/m", baseUrl: undefined })).rejects.toThrow("address");
  const stopping = new AbortController();
  const asked = ask({}, DIAGRAM, stopping.signal);
  await expect.poll(() => server.requests, { timeout: 30_000 }).toHaveLength(1);
  stopping.abort(new Error("Stopped"));
  await expect(asked).rejects.toThrow("Stopped");
});
