import { expect, onTestFinished, test } from "vitest";
import type { OutputChunk } from "../../common/protocol/run.ts";
import { launchModule } from "../platform/launch.ts";
import { isRunning, PATIENTLY } from "../testing/processes.ts";
import { scratch } from "../testing/scratch.ts";
import { Program } from "./program.ts";

function start(code: string) {
  const folder = scratch({ "main.mjs": code });
  const batches: OutputChunk[][] = [];
  const program = new Program(launchModule("main.mjs"), folder, (chunks) => batches.push(chunks));
  onTestFinished(() => program.stop());
  const text = (name = "stdout") =>
    batches.flatMap((batch) => batch.flatMap(({ stream, text }) => (stream === name ? text : []))).join("");
  return { program, folder, batches, text };
}

const SPAWN = `import { spawn } from "node:child_process";
  const idle = (detached) => spawn(process.execPath, ["-e", "setTimeout(() => {}, 120000)"], { detached, stdio: "inherit" });`;

test("it runs in the given folder, and reports both streams and the status", async () => {
  const { program, folder, text } = start('console.log(process.cwd()); console.error("é"); process.exit(3);');
  expect(await program.exited).toEqual({ code: 3, signal: null, stopped: false });
  expect([text(), text("stderr")]).toEqual([`${folder}\n`, "é\n"]);
});

test("it takes input, and the end of input", async () => {
  const { program, text } = start("process.stdin.pipe(process.stdout);");
  program.write("Ada\n");
  await expect.poll(text, PATIENTLY).toBe("Ada\n");
  program.write(null);
  program.write("too late");
  expect((await program.exited).code).toBe(0);
});

test("Stop ends a busy program and all that it started", async () => {
  const { program, text } = start(
    `${SPAWN} console.log([process, idle(false), idle(true)].map((p) => p.pid).join()); while (true) {}`,
  );
  await expect.poll(text, PATIENTLY).toContain("\n");
  const pids = text().split(",").map(Number);
  expect(pids.filter(isRunning)).toHaveLength(3);
  program.stop();
  expect((await program.exited).stopped).toBe(true);
  await expect.poll(() => pids.filter(isRunning), PATIENTLY).toEqual([]);
});

test("a program that ends leaves no child behind", async () => {
  const { program, text } = start(`${SPAWN} console.log(String(idle(false).pid)); process.exit(0);`);
  await program.exited;
  expect(text()).toMatch(/^\d+\n$/);
  await expect.poll(() => isRunning(Number(text())), PATIENTLY).toBe(false);
});

test("a flood arrives whole, in bounded batches", async () => {
  const { program, batches, text } = start(
    'for (let n = 0; n < 40; n++) console.log("x".repeat(99999)); console.log("end");',
  );
  await program.exited;
  expect([text().length, text().slice(-4)]).toEqual([4_000_004, "end\n"]);
  for (const batch of batches) expect(batch.map((chunk) => chunk.text).join("").length).toBeLessThan(1_000_000);
});

test("a command that cannot start says so", async () => {
  const chunks: OutputChunk[] = [];
  const folder = scratch();
  await new Program({ command: `${folder}/missing`, args: [] }, folder, (batch) => chunks.push(...batch)).exited;
  expect(chunks).toMatchObject([{ stream: "stderr", text: expect.stringContaining("Could not start") }]);
});
