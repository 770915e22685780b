// `npm run bench [-- NAME]`: installs the peers that it compares with, apart from the product, and runs e2e/bench.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ensureBuilt, root, runOrExit } from "./setup.mjs";
import { findTestBrowser, playwrightCli } from "./test-browser.mjs";

ensureBuilt();
const peers = join(root, "e2e/bench/peers");
if (!existsSync(join(peers, "node_modules/.package-lock.json"))) {
  const args = ["install", "--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  runOrExit("npm", args, { cwd: peers, shell: process.platform === "win32" });
}
const browser = await findTestBrowser();
runOrExit(process.execPath, [playwrightCli, "test", "--config=e2e/bench", ...process.argv.slice(2)], {
  env: { ...process.env, ...(browser && { [browser.variable]: browser.path }) },
});
