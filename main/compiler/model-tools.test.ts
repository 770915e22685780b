import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../testing/scratch.ts";
import { modelBench, once } from "./testing/model-bench.ts";

const { bench, replies, requests, load, sent, activities } = await modelBench();

const SHOP = `export const refunds: number[] = [];
export function refund(amount: number) { refunds.push(amount); return "paid back"; }
export const till = { sum: 1,
/** Takes money. */
take(amount: number) { return this.sum += amount; } };`;

const folder = join(bench.folder, "notes");
const inFolder = ["readText", "writeText", "listFiles", "readCsv"].map((name) => ({ use: `std#${name}`, folder }));

const program = once(() => {
  writeFiles(bench.folder, {
    "prices.ts":
      "/** @summary Adds tax. */\nexport default function taxed(net: number | Date) { return Number(net) * 2; }",
    "notes/a.txt": "mine",
    "notes-private/b.txt": "secret",
  });
  return load(
    {
      Refunds: { tools: ["add", { use: "refund", confirm: true }] },
      Any: {
        maxSteps: 9,
        tools: [
          ...["node:path#posix.join", "./prices.ts#default", "till.take", "Math.max", "std#wait", "Noted", "Told"],
          { use: "packet.text!.repeat", name: "again", description: "Repeats." },
        ],
      },
      Files: { tools: inFolder, maxSteps: 20 },
      Sandbox: { tools: [{ use: "std#runJavaScript", timeoutMs: 20_000, memoryMb: 16 }], maxSteps: 20 },
      Hasty: { tools: [{ use: "std#runJavaScript", timeoutMs: 50 }] },
      Noted: {},
      Told: {},
    },
    {
      shop: SHOP,
      note: { kind: "note", in: "Noted", label: "Answers about stock." },
      Told: { kind: "workflow", label: "Told", packet: "Job", description: "Answers about prices." },
    },
  );
});

/** Has the model make some calls, and gives what each came to. An error starts with "!". */
async function outcomes(workflow: string, calls: [string, object][]): Promise<string[]> {
  const built = await program();
  activities(built);
  replies.push(...calls.map(([tool, input]) => ({ tool, input })), "done");
  expect((await built[workflow].Execute({ text: "Go" })).answer).toBe("done");
  return activities(built).flatMap(({ kind, failed, output }) =>
    kind === "tool-result" ? `${failed ? "!" : ""}${output}` : [],
  );
}

test("whatever a function step can use is a tool, described by its comment, and a workflow by its note", async () => {
  expect(
    await outcomes("Any", [
      ["posix_join", { paths: ["a", "b"] }],
      ["prices", { net: 4 }],
      ["till_take", { amount: 2 }],
      ["Math_max", { values: [1, 5] }],
      ["wait", { ms: 1 }],
      ["again", { count: 2 }],
    ]),
  ).toEqual(["a/b", "8", "3", "5", "(nothing)", "GoGo"]);
  const told = Object.fromEntries(requests[0].body.tools.map(({ function: tool }) => [tool.name, tool.description]));
  expect(told).toMatchObject({
    prices: "Adds tax.",
    till_take: "Takes money.",
    wait: "Pauses the run.",
    again: "Repeats.",
    Noted: "Answers about stock.",
    Told: "Answers about prices.",
  });
});

test("file tools stay in their folder, whatever the path and the links", async () => {
  await program();
  const beside = join(bench.folder, "notes-private");
  symlinkSync(beside, join(folder, "door"), "junction");
  symlinkSync(join(beside, "new"), join(folder, "dangling"), "junction");
  const outside: [string, object][] = [
    ["readText", { path: "../notes-private/b.txt" }],
    ["readText", { path: join(beside, "b.txt") }],
    ["readCsv", { path: "door/b.txt" }],
    ["writeText", { path: "door/new/c.txt", text: "x" }],
    ["writeText", { path: "dangling", text: "x" }],
    ["listFiles", { folder: "door" }],
    ["listFiles", { folder: ".", pattern: "../**" }],
  ];
  expect(
    await outcomes("Files", [
      ["readText", { path: "a.txt" }],
      ["writeText", { path: "..new/c.txt", text: "x" }],
      ["listFiles", { folder: ".", pattern: "**/*.txt" }],
      ["readText", { path: "none.txt" }],
      ...outside,
    ]),
  ).toEqual([
    "mine",
    "(nothing)",
    '["a.txt"]',
    expect.stringMatching(/^!ENOENT.*'\.[\\/]none.txt'/),
    ...outside.map(() => expect.stringMatching(/^!.*out(side| of) the folder/)),
  ]);
  expect([readFileSync(join(folder, "..new/c.txt"), "utf8"), existsSync(join(beside, "new"))]).toEqual(["x", false]);
});

test("the sandbox computes; a loop, a hog and a reach for files are tool errors, and the run goes on", async () => {
  const scripts: [string, RegExp][] = [
    ["console.log('sum', [1n]); globalThis.kept = 1; ({ n: 2 + 3 })", /^sum \["1"\]\n\{"n":5\}$/],
    ["return typeof kept", /^undefined$/],
    ["await Promise.resolve(7)", /^7$/],
    ["const all = []; while (true) all.push(new Array(1e5).fill(1));", /^!.*out of memory/],
    ["const all = []; while (true) all.push({ all });", /^!.*out of memory/],
    ["const f = () => f() + 1; f()", /^!.*stack/],
    ["require('node:fs').readFileSync('package.json')", /^!ReferenceError.*require/],
    ["await import('node:fs')", /^!.*node:fs/],
    [
      "console.log.constructor('return [typeof process, typeof fetch, typeof std] + ``')()",
      /^undefined,undefined,undefined$/,
    ],
    ["await new Promise(() => {})", /^!.*nothing will settle/],
    ["'x'.repeat(1e6)", /^x{20000}… \(cut short\)$/],
    ["1 +", /^!SyntaxError/],
  ];
  const calls = (codes: string[]): [string, object][] => codes.map((code) => ["runJavaScript", { code }]);
  expect(await outcomes("Sandbox", calls(scripts.map(([code]) => code)))).toEqual(
    scripts.map(([, pattern]) => expect.stringMatching(pattern)),
  );
  const endless = [
    "while (true) try { for (;;); } catch {}",
    "Array.prototype.indexOf.call({ length: 2 ** 50 }, 1)",
    "for (;;) await 1",
  ];
  expect(await outcomes("Hasty", calls(endless))).toEqual(endless.map(() => "!The script was stopped after 50 ms."));
});

test("a confirmed tool runs only once approved, and a refusal goes back to the model", async () => {
  const { Refunds, refunds } = await program();
  const asked = [];
  const approve = ({ signal, ...question }) => {
    asked.push(question);
    return question.tool.input.amount < 10;
  };
  replies.push({ tool: "add", input: { a: 1 } }, { tool: "refund", input: { amount: "all" } });
  replies.push({ tool: "refund", input: { amount: 99 } }, { tool: "refund", input: { amount: 5 } }, "done");
  expect((await Refunds.Execute({ text: "Go" }, { approve })).answer).toBe("done");
  expect(refunds).toEqual([5]);
  expect(asked).toEqual(
    [99, 5].map((amount) => ({
      step: "Ask",
      message: `Call refund with these arguments?\n{\n  "amount": ${amount}\n}`,
      tool: { name: "refund", input: { amount } },
    })),
  );
  expect(sent()).toMatch(/refused this call.*paid back/);
});

test("with nobody to confirm a call, the step fails and the model hears no more", async () => {
  const { Refunds, refunds } = await program();
  replies.push({ tool: "refund", input: { amount: 7 } }, "done");
  await expect(Refunds.Execute({ text: "Go" })).rejects.toMatchObject({ name: "NoApproverError" });
  expect([refunds.includes(7), requests.length]).toEqual([false, 1]);
});
