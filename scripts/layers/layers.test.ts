import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { layerFaults } from "./faults.mjs";

const TOP = [["base"], ["app", "server"]];
const LADDERS = { app: [["low"], ["left", "right"], ["low/wiring"]], server: [] };
const faultsOf = (sources: Record<string, string>) => layerFaults(sources, TOP, LADDERS);

test("imports that go down a ladder, or stay in a folder, pass", () => {
  const sources = {
    "app/left/a.ts": 'import "../low/a.ts"; import "./b.ts"; import "../../base/a.ts"; import "preact";',
    "app/low/wiring/a.ts": 'import "../../left/a.ts";',
    "app/low/a.ts": '// import "../left/a.ts";\nconst text = `import "../left/a.ts"`;',
    "app/low/a.test.ts": 'import "../left/a.ts";',
  };
  expect(faultsOf(sources)).toEqual([]);
});

test.each([
  'import { a } from "../left/a.ts";',
  'import type { A } from "../left/a.ts";',
  'export { a } from "../left/a.ts";',
  'export * from "../left/a.ts";',
  'const load = () => import("../left/a.ts");',
  'type A = import("../left/a.ts").A;',
])("%s fails when it goes up", (code) => {
  expect(faultsOf({ "app/low/a.ts": `// Größe 📐\n\n${code}` })).toEqual([
    "app/low/a.ts:3: imports app/left/a.ts, but app/left is above app/low.",
  ]);
});

test.each([
  ["app/left/a.ts", "../right/a.ts", "app/right is beside app/left"],
  ["base/a.ts", "../app/low/a.ts", "app is above base"],
  ["server/a.ts", "../app/low/a.ts", "app is beside server"],
  ["app/low/a.ts", "./testing/a.ts", "for tests alone"],
  ["app/lower/a.ts", "./b.ts", "is on no rung"],
])("%s may not import %s", (file, path, reason) => {
  expect(faultsOf({ [file]: `import "${path}";` })).toEqual([expect.stringContaining(reason)]);
});

test("a circle fails, though a type closes it, once its folder lists its rungs", () => {
  const circleIn = (folder: string) => ({
    [`${folder}/a.ts`]: 'import "./b.ts";',
    [`${folder}/b.ts`]: '\nimport "./c.ts";',
    [`${folder}/c.ts`]: '\n\nimport type { B } from "./b.ts";',
  });
  expect(faultsOf(circleIn("app/low"))).toEqual([
    "app/low/c.ts:3: imports app/low/b.ts, which closes a circle:\n    app/low/b.ts:2\n    app/low/c.ts:3",
  ]);
  expect(faultsOf(circleIn("server"))).toEqual([]);
});

test("the check that the linter runs fails by the project's own table", () => {
  const project = mkdtempSync(join(tmpdir(), "layers-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  for (const folder of ["common", "main", "runtime", "renderer/state"])
    mkdirSync(join(project, folder), { recursive: true });
  writeFileSync(join(project, "renderer/state/a.ts"), 'import type { B } from "../panels/B.tsx";');
  const check = join(import.meta.dirname, "check.mjs");
  const { status, stderr } = spawnSync(process.execPath, [check, project], { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toContain("renderer/state/a.ts:1: imports renderer/panels/B.tsx, but renderer/panels is above");
});
