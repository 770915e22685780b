import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cli, startNode } from "../../testing/processes.ts";
import { startRegistry } from "../../testing/registry.ts";
import { scratch } from "../../testing/scratch.ts";
import { readOptional } from "./installed.ts";

const diagram = (dependencies, code = "", allowScripts?) =>
  JSON.stringify({ shapewright: 1, dependencies, allowScripts, shapes: { app: { code } } });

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

const findings = async (call, ...args) => JSON.parse((await call([...args, "--json"])).stdout).diagnostics;

test("exactly the allowed install scripts run, once, and a package that needs one says so", async () => {
  const dependencies = { compiled: "1", prebuilt: "1" };
  const { cwd, call } = await project({ "app.shapes": diagram(dependencies) });
  const allow = (...names) => writeFileSync(join(cwd, "app.shapes"), diagram(dependencies, "", names));
  const runs = () =>
    ["compiled", "inner-compiled", "prebuilt"].map(
      (name) => readOptional(join(cwd, "node_modules/.shapewright/app.shapes/node_modules", name, "runs")) ?? "",
    );
  const { stderr } = await call(["run", "app.shapes"]);
  expect(stderr.split("\n").filter((line) => line.includes("…"))).toEqual(['Installing "compiled" and "prebuilt"…']);
  expect(stderr.match(/(?<=needs-install-script: The package )\S+/g)).toEqual(['"inner-compiled"', '"compiled"']);

  allow("inner-compiled", "misspelt");
  expect(await findings(call, "check", "app.shapes")).toMatchObject([
    {
      code: "needs-install-script",
      fix: { changes: [{ set: { allowScripts: ["compiled", "inner-compiled", "misspelt"] } }] },
    },
    { code: "unused-allow-scripts", fix: { changes: [{ set: { allowScripts: ["inner-compiled"] } }] } },
  ]);
  expect(runs()).toEqual(["", "", ""]);
  // With this, npm 11 refuses unless every script has been approved or denied.
  await call(["run", "app.shapes"], { npm_config_strict_allow_scripts: "true" });
  expect(runs()).toEqual(["", "x", ""]);

  allow("compiled", "inner-compiled");
  const refused = await call(["run", "app.shapes"], { npm_config_ignore_scripts: "true" });
  expect(refused.stderr).toContain(`npm's ignore-scripts setting keeps "compiled"`);
  expect(await findings(call, "build", "app.shapes", "--out", "out")).toMatchObject([{ code: "one-platform" }]);
  expect(runs()).toEqual(["x", "x", ""]);
});

test("a script that fails is named with its cause, and the project's own packages are not asked about", async () => {
  const { call } = await project({
    "bad/app.shapes": diagram({ "wont-compile": "1" }, "", ["wont-compile"]),
    "app.shapes": diagram({ compiled: "1", "only-esm": "1" }),
    "node_modules/compiled/package.json": '{ "version": "1.0.0", "scripts": { "install": "make" } }',
  });
  expect((await call(["run", "bad/app.shapes"])).stderr).toMatch(/script of "wont-compile" failed.*no compiler/);
  expect(await findings(call, "build", "app.shapes", "--out", "out")).toEqual([]);
});

test("a workspace's packages come from its own install, and never from the registry", async () => {
  const code = 'import { two } from "util-kit";\nimport { shout } from "only-esm";\nconsole.log(shout(two));';
  const { cwd, call, registry } = await project({
    "package.json": '{ "workspaces": ["packages/*"] }',
    "packages/kit/package.json": '{ "name": "util-kit", "type": "module", "exports": "./index.js" }',
    "packages/kit/index.js": 'export const two = "two";',
    "packages/app/plain.shapes": diagram({ "util-kit": "*", "only-esm": "1" }, code),
    "packages/app/ranged.shapes": diagram({ "util-kit": "workspace:^" }, 'import "util-kit";'),
  });
  const run = (name) => call(["run", `packages/app/${name}.shapes`]);
  for (const name of ["plain", "ranged"])
    expect((await run(name)).stderr).toMatch(/"util-kit" .* comes from the workspace .* `npm install`/);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(join(cwd, "packages/kit"), join(cwd, "node_modules/util-kit"), "junction");
  expect((await run("plain")).stdout).toBe("two!\n");
  expect(await run("ranged")).toMatchObject({ status: 0, stderr: "" });
  expect(registry.requests).not.toContain("util-kit");
});

test("a plug-in shares the project's copy of its peer, and gets its own once that has gone", async () => {
  const { cwd, call } = await project({
    "app/app.shapes": diagram({ "plug-in": "1" }, 'import { host } from "plug-in";\nconsole.log(host);'),
    "node_modules/bare-cjs/package.json": '{ "version": "1.0.0" }',
    "node_modules/bare-cjs/index.js": 'exports.mark = "own";',
  });
  expect((await call(["run", "app/app.shapes"])).stdout).toBe("{ mark: 'own' }\n");
  rmSync(join(cwd, "node_modules"), { recursive: true });
  expect((await call(["run", "app/app.shapes"])).stdout).toBe("{ mark: '!' }\n");
});

test("two diagrams in one folder each run with their own version, and a check tells of the other", async () => {
  const code = 'import { version } from "kit";\nconsole.log(version);';
  const kit = (version) => ({
    [`v${version}/package.json`]: `{ "name": "kit", "version": "${version}.0.0", "type": "module" }`,
    [`v${version}/index.js`]: `export const version = "${version}";`,
    [`v${version}/index.d.ts`]: "export const version: string;",
    [`${version}.shapes`]: diagram({ kit: `file:v${version}` }, code),
  });
  const { call } = await project({ ...kit(1), ...kit(2) });
  for (const version of [1, 2, 1]) expect((await call(["run", `${version}.shapes`])).stdout).toBe(`${version}\n`);
  expect(await findings(call, "check", "2.shapes")).toMatchObject([{ code: "package-clash" }]);
});
