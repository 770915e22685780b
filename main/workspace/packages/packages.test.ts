import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cli, startNode } from "../../testing/processes.ts";
import { startRegistry } from "../../testing/registry.ts";
import { scratch } from "../../testing/scratch.ts";

const diagram = (dependencies, code = "") =>
  JSON.stringify({ shapewright: 1, dependencies, shapes: { app: { code } } });

async function project(files) {
  const registry = await startRegistry();
  onTestFinished(registry.close);
  const cwd = scratch(files);
  return { cwd, registry, call: (args, env = {}) => cli(args, { cwd, env: { ...registry.env, ...env } }) };
}

test("a build installs ESM and CommonJS packages with their types, and bundles them; a check installs nothing", async () => {
  const code =
    'import { shout } from "only-esm";\nimport last from "old-cjs";\nimport bare from "bare-cjs";\nconsole.log(shout(last("a/b")), bare.mark);';
  const own = '{ "name": "mine" }';
  const { cwd, call, registry } = await project({
    "app.shapes": diagram({ "only-esm": "^1", "old-cjs": "1", "bare-cjs": "*" }, code),
    "package.json": own,
  });
  const checked = JSON.parse((await call(["check", "app.shapes", "--json"])).stdout);
  expect(checked.diagnostics.map(({ code }) => code)).toEqual(Array(3).fill("not-installed"));
  expect([readdirSync(cwd), registry.requests]).toEqual([["app.shapes", "package.json"], []]);

  const built = JSON.parse((await call(["build", "app.shapes", "--out", "out", "--json"])).stdout);
  expect(built).toMatchObject({ ok: true, diagnostics: [{ code: "untyped-package", line: 3 }] });
  expect(readFileSync(join(cwd, "app.shapes.lock"), "utf8")).toContain("@types/old-cjs");
  expect(readFileSync(join(cwd, "package.json"), "utf8")).toBe(own);

  registry.requests.length = 0;
  expect((await call(["run", "app.shapes"])).stdout).toBe("b! !\n");
  expect(registry.requests).toEqual([]);
  rmSync(join(cwd, "node_modules"), { recursive: true });
  expect((await startNode([join(cwd, "out/main.mjs")]).finished).stdout).toBe("b! !\n");
});

test("each way for an install to fail has its own message", async () => {
  const { cwd, call, registry } = await project({
    "name.shapes": diagram({ "no-such": "1" }),
    "range.shapes": diagram({ "old-cjs": "^9" }),
    "path.shapes": diagram({ "../out": "1" }),
    "good.shapes": diagram({ "only-esm": "1" }),
  });
  const failure = async (file, env?) => {
    const { status, stderr } = await call(["run", file], env);
    expect([status, existsSync(join(cwd, `${file}.lock`))]).toEqual([1, false]);
    return stderr;
  };
  expect(await failure("name.shapes")).toContain('has no package "no-such"');
  expect(await failure("range.shapes")).toContain("no version that matches old-cjs@^9");
  expect(await failure("path.shapes")).toContain("not the name of an npm package");
  expect(await failure("good.shapes", { PATH: "" })).toContain("npm was not found");
  registry.close();
  expect(await failure("good.shapes")).toContain("cannot be reached");
});
