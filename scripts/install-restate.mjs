// Installs Restate's server and SDK into .restate/, for the tests of `export --target restate`.
// The server is no dependency, because it is 240 MiB and under the Business Source License.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, runOrExit } from "./setup.mjs";

if (process.platform === "linux") {
  const folder = join(root, ".restate");
  const { sdk, server } = JSON.parse(readFileSync(join(root, "main/convert/restate/versions.json"), "utf8"));
  const dependencies = { "@restatedev/restate-sdk": sdk, "@restatedev/restate-server": server };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, dependencies }));
  const flags = ["--ignore-scripts", "--no-package-lock", "--no-audit", "--no-fund", "--loglevel=error"];
  runOrExit("npm", ["install", ...flags], { cwd: folder });
} else {
  console.error("Restate was not installed: its tests need Linux's network namespaces.");
}
