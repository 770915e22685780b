import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { parse } from "../../testing/workbench.ts";

const diagram = (settings, shapes = {}) => JSON.stringify({ shapewright: 1, ...settings, shapes });

function project(files) {
  const cwd = scratch(files);
  const settingsOf = (file) => parse(readFileSync(join(cwd, file), "utf8")).settings;
  return { settingsOf, call: (...args) => cli(args, { cwd }) };
}

test("init and import name the nearest tsconfig, and an older diagram is offered it", async () => {
  const { call, settingsOf } = project({
    "tsconfig.json": "{}",
    "tool/tsconfig.json": "{}",
    "tool/src/main.ts": "console.log(1);",
    "old.shapes": diagram({}),
  });
  await call("init", "new/app", "--template", "hello");
  expect(settingsOf("new/app.shapes").tsconfig).toBe("../tsconfig.json");
  await call("init", "sharp", "--template", "csharp");
  expect(settingsOf("sharp.shapes").tsconfig).toBeUndefined();
  await call("import", "tool", "--out", "tool.shapes");
  expect(settingsOf("tool.shapes").tsconfig).toBe("tool/tsconfig.json");
  expect(JSON.parse((await call("check", "old.shapes", "--json")).stdout).diagnostics).toMatchObject([
    { code: "nearby-tsconfig", severity: "hint", fix: { changes: [{ set: { tsconfig: "tsconfig.json" } }] } },
  ]);
});

test("describe and diff tell of the settings, and two branches' allowed scripts merge", async () => {
  const shapes = { view: { language: "tsx" }, site: { kind: "file", src: "public" } };
  const { call, settingsOf } = project({
    "base.shapes": diagram({}, { view: {}, site: { kind: "file" } }),
    "ours.shapes": diagram({ tsconfig: "tsconfig.json", allowScripts: ["one"] }, shapes),
    "theirs.shapes": diagram({ allowScripts: ["two"] }, shapes),
  });
  expect((await call("describe", "ours.shapes")).stdout).toMatch(
    /options: tsconfig.json\nInstall scripts allowed: one\n.*src: "public".*language: "tsx"/s,
  );
  const { changes } = JSON.parse((await call("diff", "base.shapes", "ours.shapes", "--json")).stdout);
  expect(changes.map(({ field }) => field).sort()).toEqual(["allowScripts", "language", "src", "tsconfig"]);
  expect(changes.filter(({ impact }) => impact === "cosmetic")).toEqual([]);
  expect((await call("merge", "base.shapes", "ours.shapes", "theirs.shapes")).status).toBe(0);
  expect(settingsOf("ours.shapes")).toEqual({ tsconfig: "tsconfig.json", allowScripts: ["one", "two"] });
});

test("run --no-check runs despite a type error, and a refused run says so", async () => {
  const { call } = project({ "app.shapes": diagram({}, { app: { code: 'const n: number = "a";\nconsole.log(n);' } }) });
  expect(await call("run", "app.shapes")).toMatchObject({ status: 1, stderr: expect.stringContaining("--no-check") });
  expect(await call("run", "app.shapes", "--no-check")).toMatchObject({ status: 0, stdout: "a\n" });
});
