// `npm test`: installs and builds what is missing, runs Vitest and then Playwright, and prints one total.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureBuilt, root } from "./setup.mjs";
import { findTestBrowser, playwrightCli } from "./test-browser.mjs";

const ONE_FAILURE = { passed: 0, failed: 1, skipped: 0 };

/** Runs a tool that writes a JSON report, and gives the counts that `countsIn` finds there. */
function run(args, env, report, countsIn) {
  const { status, signal } = spawnSync(process.execPath, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (signal === "SIGINT" || status === 130) process.exit(130);
  try {
    const counts = countsIn(JSON.parse(readFileSync(report, "utf8")));
    // A tool can fail outside any test, as when a file does not load; the total must not look clean then.
    return status === 0 ? counts : { ...counts, failed: Math.max(1, counts.failed) };
  } catch (error) {
    console.error(`The tests left no report: ${error.message}`);
    return ONE_FAILURE;
  }
}

function runVitest(report) {
  const cli = join(root, "node_modules/vitest/vitest.mjs");
  return run(
    [cli, "run", "--reporter=default", "--reporter=json", `--outputFile.json=${report}`],
    {},
    report,
    (json) => ({
      passed: json.numPassedTests,
      failed: json.numFailedTests,
      skipped: json.numPendingTests + json.numTodoTests,
    }),
  );
}

function runPlaywright(report, browser) {
  if (!browser) {
    console.error(
      "The app's tests need a browser, and none could be found or installed. Put Chromium or Chrome on PATH, " +
        "or set SHAPEWRIGHT_TEST_BROWSER to its executable, and run `npm test` again.",
    );
    return ONE_FAILURE;
  }
  console.log(`Testing the app in ${browser.name} (${browser.path}).`);
  const env = { [browser.variable]: browser.path, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  return run([playwrightCli, "test", "--reporter=list,json"], env, report, ({ stats }) => ({
    passed: stats.expected + stats.flaky,
    failed: stats.unexpected,
    skipped: stats.skipped,
  }));
}

ensureBuilt();
const browser = await findTestBrowser();
const reports = mkdtempSync(join(tmpdir(), "test-reports-"));
process.once("exit", () => rmSync(reports, { recursive: true, force: true }));

const results = [runVitest(join(reports, "vitest.json")), runPlaywright(join(reports, "playwright.json"), browser)];
const [passed, failed, skipped] = ["passed", "failed", "skipped"].map((name) =>
  results.reduce((sum, counts) => sum + counts[name], 0),
);
if (spawnSync("mcs --version", { shell: true }).status !== 0)
  console.log("Mono is not installed, so the tests that build C# were skipped.");
if (!existsSync(join(root, ".restate/node_modules")))
  console.log("Restate is not installed, so its tests did not run. `node scripts/install-restate.mjs` installs it.");
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed > 0 ? 1 : 0;
