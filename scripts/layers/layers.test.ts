import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installRoot } from "../../main/platform/install-paths.ts";
import { scratch } from "../../main/testing/scratch.ts";
import { layerFaults, MAP } from "./faults.ts";

/** Judges some files by the project's own map. */
async function faultsOf(sources) {
  const present = ["renderer/panels/a.ts", "renderer/editor/a.ts", "common/base/a.ts", "main/cli/a.ts"];
  const files = Object.fromEntries(present.map((path) => [path, ""]));
  const project = scratch({ [MAP]: readFileSync(join(installRoot, MAP)), ...files, ...sources });
  return (await layerFaults(project)).filter((fault) => !fault.includes("matches no source file"));
}

test("imports that go down a ladder, or stay in a folder, pass", async () => {
  const sources = {
    "renderer/panels/b.ts":
      'import "../state/a.ts"; import "./a.ts"; import "../../common/base/a.ts"; import "preact";',
    "renderer/state/a.ts": '// import "../panels/a.ts";\nconst text = `import "../panels/a.ts"`;',
    "renderer/state/a.test.ts": 'import "../panels/a.ts";',
  };
  expect(await faultsOf(sources)).toEqual([]);
});

test.each([
  'import { a } from "../panels/a.ts";',
  'import type { A } from "../panels/a.ts";',
  'export { a } from "../panels/a.ts";',
  'export * from "../panels/a.ts";',
  'const load = () => import("../panels/a.ts");',
  'type A = import("../panels/a.ts").A;',
])("%s fails when it goes up", async (code) => {
  expect(await faultsOf({ "renderer/state/a.ts": `// Größe 📐\n\n${code}` })).toEqual([
    expect.stringMatching(/^renderer\/state\/a\.ts:3:\d+: .* "panels", which "state" does not reference/),
  ]);
});

test.each([
  ["renderer/canvas/a.ts", "../editor/a.ts", '"canvas" does not reference'],
  ["common/base/b.ts", "../../main/cli/a.ts", '"base" does not reference'],
  ["main/cli/b.ts", "../../renderer/editor/a.ts", '"cli" does not reference'],
  ["main/cli/b.ts", "./testing/a.ts", "for tests alone"],
  ["main/other/a.ts", "node:fs", "in no assembly"],
])("%s may not import %s", async (file, path, reason) => {
  const sources = { [file]: `import "${path}";`, "main/cli/testing/a.ts": "" };
  expect(await faultsOf(sources)).toEqual([expect.stringContaining(reason)]);
});

test("a circle fails, though a type closes it", async () => {
  const sources = {
    "main/cli/a.ts": 'import "./b.ts";',
    "main/cli/b.ts": '\nimport "./c.ts";',
    "main/cli/c.ts": '\n\nimport type { B } from "./b.ts";',
  };
  expect(await faultsOf(sources)).toEqual(["These imports close a circle:\n    main/cli/b.ts:2\n    main/cli/c.ts:3"]);
});
