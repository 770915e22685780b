// Draws the manual's pictures from their diagrams. Run it after changing one.
import { basename, join } from "node:path";
import { globSync } from "tinyglobby";
import { root, runOrExit } from "./setup.mjs";

for (const diagram of globSync("docs/**/*.shapes", { cwd: root })) {
  const out = `docs/pictures/${basename(diagram, ".shapes")}.svg`;
  runOrExit("node", [join("dist", "main", "cli.js"), "render", diagram, "--out", out], { cwd: root });
}
