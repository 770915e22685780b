import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { CLI, cli, PATIENTLY } from "../testing/processes.ts";
import { scratch } from "../testing/scratch.ts";
import { diagramText, Workbench } from "../testing/workbench.ts";

const SHAPES = {
  types: 'export interface Job { size?: "S" | "L"; why?: string }',
  flow: { kind: "workflow", label: "JobWorkflow" },
  size: { kind: "approval", in: "flow", code: "Which?", choices: ["S", "L"], into: "size" },
  why: { kind: "approval", in: "flow", code: "Why?", answer: "text", into: "why" },
  done: { kind: "end", in: "flow" },
};
const LINKS = [
  { from: "size", to: "why", when: "L" },
  { from: "size", to: "done", when: "S" },
  { from: "why", to: "done", onError: "DeclinedError" },
];

test("a choice and a text are typed, routed, and held to what was asked", async () => {
  const bench = new Workbench();
  const app = `for (const answers of [["S"], ["L", "tall"], ["L", false], ["M"], ["L", true]])
  console.log(await JobWorkflow.Execute({}, { approve: () => answers.shift()! }).then(JSON.stringify, String));`;
  expect(await bench.output({ ...SHAPES, app }, LINKS)).toEqual([
    '{"size":"S"}',
    '{"size":"L","why":"tall"}',
    '{"size":"L"}',
    'TypeError: The answer to step "size" must be one of "S", "L".',
    'TypeError: The answer to step "why" must be text.',
  ]);
  expect(await bench.check(SHAPES, [LINKS[0], LINKS[2]])).toMatchObject([{ code: "unrouted-value" }]);
});

// util-linux's `script` gives the command a terminal.
test.runIf(process.platform === "linux")("answers that are typed in a terminal are replayed by a case", async () => {
  const cwd = scratch({ "a.shapes": diagramText(SHAPES, LINKS) });
  const env = { ...process.env, NODE: process.execPath, CLI, SHELL: "/bin/sh" };
  const command = `"$NODE" "$CLI" test a.shapes --record tall --workflow flow --packet '{}'`;
  const child = spawn("script", ["-qec", command, "/dev/null"], { cwd, env });
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  let shown = "";
  child.stdout.on("data", (text) => (shown += text));
  for (const [prompt, line] of [
    [/2\. L.*Choose/s, "3"],
    [/Choose.*Choose/s, "2"],
    [/Why\?.*Answer/s, "tall"],
  ]) {
    await expect.poll(() => shown, PATIENTLY).toMatch(prompt);
    child.stdin.write(`${line}\n`);
  }
  expect([await closed, shown]).toEqual([[0, null], expect.stringContaining('{"size":"L","why":"tall"}')]);
  expect(await cli(["test", "a.shapes"], { cwd })).toMatchObject({ status: 0 });
});
