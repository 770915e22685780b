import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installRoot } from "../../main/platform/install-paths.ts";
import { listTree } from "../../main/platform/list-tree.ts";
import { CLI, startNode } from "../../main/testing/processes.ts";
import { scratch } from "../../main/testing/scratch.ts";

/** Packages are plain copies, so their sizes say enough. */
function contentsOf(folder) {
  return [...listTree(folder, () => false)].map(([name, path]) => {
    const isCopy = name.startsWith("node_modules/") || statSync(path).isDirectory();
    return `${name} ${isCopy ? statSync(path).size : createHash("sha256").update(readFileSync(path)).digest("hex")}`;
  });
}

test("Shapewright builds its own command line from its map, and that builds the same again", {
  timeout: 600_000,
}, async () => {
  const [first, second] = [scratch(), scratch()];
  const call = (script, ...args) => startNode([script, ...args], { cwd: installRoot }).finished;
  const built = join(first, "main.mjs");
  const building = await call(CLI, "build", "docs/architecture.shapes", "--out", first, "--json");
  expect(JSON.parse(building.stdout)).toMatchObject({ ok: true, diagnostics: [{ code: "one-platform" }] });
  for (const sample of ["hello", "map-reduce", "order-pipeline"]) {
    const args = ["run", `samples/${sample}.shapes`];
    const [own, usual] = await Promise.all([call(built, ...args), call(CLI, ...args)]);
    expect(own).toEqual({ ...usual, status: 0 });
  }
  const app = startNode([built, "open", "--no-window"], { env: { SHAPEWRIGHT_HOME: scratch() } });
  const address = (await app.printed(/^http:.*\n/)).trim();
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
  expect((await fetch(new URL(script, address))).status).toBe(200);
  expect(await call(built, "build", "docs/architecture.shapes", "--out", second)).toMatchObject({ status: 0 });
  expect(contentsOf(second)).toEqual(contentsOf(first));
});
