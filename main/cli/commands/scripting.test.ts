import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { z } from "zod";
import { samplesFolder } from "../../platform/install-paths.ts";
import { CLI, cli, isRunning, PATIENTLY, startNode } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { diagramText } from "../../testing/workbench.ts";

test("init writes a sample that runs, and never replaces a file", async () => {
  const cwd = scratch();
  expect(await cli(["init"], { cwd })).toMatchObject({ status: 0, stdout: "hello.shapes\n" });
  expect((await cli(["run", "hello.shapes"], { cwd })).stdout).toContain("Hello");
  expect(await cli(["init", "hello", "--template", "empty"], { cwd })).toMatchObject({ status: 1 });
  expect(await cli(["init", "--template", "../x"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("order-pipeline"),
  });
});

test("the schema accepts every sample, and refuses a wrong field", async () => {
  const schema = z.fromJSONSchema(JSON.parse((await cli(["schema"])).stdout));
  for (const name of readdirSync(samplesFolder).filter((file) => file.endsWith(".shapes")))
    expect(schema.safeParse(load(readFileSync(join(samplesFolder, name), "utf8"))).error, name).toBeUndefined();
  for (const shape of [{ kind: "modul" }, { lable: "x" }, { at: [1] }])
    expect(schema.safeParse({ shapewright: 1, shapes: { shape } }).success).toBe(false);
});

test("edit takes YAML, JSON and files, and a failure changes nothing", async () => {
  const cwd = scratch({
    "a.shapes": "# Mine.\nshapewright: 1\n",
    "more.json": JSON.stringify([
      { op: "add", id: "app", code: "console.log(n);" },
      { op: "connect", from: "app", to: "lib" },
    ]),
  });
  const edit = (...args) => cli(["edit", "a.shapes", ...args, "--json"], { cwd });
  const done = await edit(
    "{op: add, id: lib, kind: assembly}",
    '{"op":"add","id":"n","in":"lib","code":"export const n = 7;"}',
    "@more.json",
  );
  expect(JSON.parse(done.stdout)).toEqual({ ok: true, changed: true });
  const text = readFileSync(join(cwd, "a.shapes"), "utf8");
  const failures = await Promise.all(
    ["{op: remove, id: gone}", "{op: [", "{op: set}"].map((bad) => edit("{op: remove, id: app}", bad)),
  );
  expect(failures.map(({ status }) => status)).toEqual([1, 2, 2]);
  expect([readFileSync(join(cwd, "a.shapes"), "utf8"), text.startsWith("# Mine.")]).toEqual([text, true]);
  expect((await cli(["run", "a.shapes"], { cwd })).stdout).toBe("7\n");
});

test("run --watch replaces the program when the diagram or an import changes, and outlives an error", async () => {
  const diagram = (word) =>
    diagramText({
      app: `import { n } from "./n.ts";\nconsole.log(\`${word}\${n} \${process.pid};\`);\nsetInterval(() => {}, 1000);`,
    });
  const cwd = scratch({ "a.shapes": diagram("a"), "n.ts": "export const n = 1;" });
  const { child, printed, finished } = startNode([CLI, "run", "a.shapes", "--watch"], { cwd });
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  const pidOf = async (start) => Number(await printed(new RegExp(`(?<=${start} )\\d+(?=;)`)));
  const pids = [await pidOf("a1")];
  writeFiles(cwd, { "n.ts": "export const n = 2;" });
  pids.push(await pidOf("a2"));
  writeFiles(cwd, { "a.shapes": "shapewright: [" });
  await expect.poll(() => messages, PATIENTLY).toMatch(/bad-file[\s\S]*Waiting/);
  writeFiles(cwd, { "a.shapes": diagram("b") });
  pids.push(await pidOf("b2"));
  expect(pids.map(isRunning)).toEqual([false, false, true]);
  child.kill("SIGTERM");
  await finished;
  await expect.poll(() => isRunning(pids[2]), PATIENTLY).toBe(false);
});
