// Part of `npm run lint`: checks every import against the table of layers. A folder may be named in place of the project.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { root } from "../setup.mjs";
import { layerFaults } from "./faults.mjs";
import { LADDERS, TOP } from "./table.mjs";

const project = process.argv[2] ?? root;
const files = TOP.flat()
  .flatMap((folder) =>
    readdirSync(join(project, folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  )
  .filter((file) => /\.tsx?$/.test(file))
  .sort();
const sources = files.map((file) => [file.replaceAll(sep, "/"), readFileSync(join(project, file), "utf8")]);
const faults = layerFaults(Object.fromEntries(sources), TOP, LADDERS);
if (faults.length > 0) {
  console.error(`${faults.join("\n")}\n\nThe table of layers is in scripts/layers/table.mjs.`);
  process.exitCode = 1;
}
