import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import versions from "../main/convert/restate/versions.json";
import manifest from "../package.json";

function typecheck(files: Record<string, string>) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), "typecheck-")));
  onTestFinished(() => rmSync(project, { recursive: true }));
  mkdirSync(join(project, "app"));
  const tsconfig = { compilerOptions: { noEmit: true, lib: ["es5"] }, exclude: ["left-out.ts", "*.test.ts"] };
  for (const [name, text] of Object.entries({ "tsconfig.json": JSON.stringify(tsconfig), "a.ts": "", ...files }))
    writeFileSync(join(project, "app", name), text);
  return spawnSync(process.execPath, [join(import.meta.dirname, "typecheck.mjs"), project], { encoding: "utf8" });
}

test("a project that includes all but its tests passes", () => {
  expect(typecheck({ "a.test.ts": "" })).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["left-out.ts", "", "left-out.ts: no tsconfig.json includes this file"],
  ["tool.mjs", "", "tool.mjs: no tsconfig.json includes this file"],
  ["wrong.ts", 'const count: number = "one";', "wrong.ts(1,7): error TS2322"],
])("%s fails the check", (name, text, fault) => {
  expect(typecheck({ [name]: text })).toMatchObject({ status: 1, stderr: expect.stringContaining(fault) });
});

test("the runtime is checked against the version of Restate's SDK that an export asks for", () => {
  expect(manifest.devDependencies["@restatedev/restate-sdk"]).toBe(versions.sdk);
});
