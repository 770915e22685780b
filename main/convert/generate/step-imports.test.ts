import { expect, test } from "vitest";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import { Resolver } from "../../compiler/typescript/outside/resolver.ts";
import { applyEdits } from "../../compiler/typescript/syntax/tree.ts";
import { startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { stepImportEdits } from "./step-imports.ts";

test("what function steps import from CommonJS holds in an ES module", async () => {
  const folder = scratch({
    "node_modules/old/package.json": '{ "name": "old" }',
    "node_modules/old/index.js": "const all = {}; all.twice = (n) => n * 2; module.exports = all;",
    "node_modules/old/half.js": "module.exports = (n) => n / 2;",
  });
  const code = `import { twice as double } from "old";\nimport half from "old/half";\n\nexport const n = double(half(7));`;
  const held = applyEdits(code, stepImportEdits({ code, folder } as Source, new Resolver()));
  const { stdout } = await startNode(["--input-type=module", "-e", `${held} console.log(n);`], { cwd: folder })
    .finished;
  expect(stdout).toBe("7\n");
});
