// `npm test`: installs and builds what is missing, runs Vitest and then Playwright, and prints one total.
// `npm test -- PATH…` runs only the tests in those files or folders.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve, sep } from "node:path";
import { ensureBuilt, root } from "./setup.mjs";
import { findTestBrowser, playwrightCli } from "./test-browser.mjs";

/** @typedef {{ passed: number, failed: number, skipped: number }} Counts */

const ONE_FAILURE = { passed: 0, failed: 1, skipped: 0 };

/**
 * Runs a tool that writes a JSON report, and gives the counts that `countsIn` finds there.
 * @template Report
 * @param {string[]} args
 * @param {Record<string, string>} env
 * @param {string} report
 * @param {(report: Report) => Counts} countsIn
 * @returns {Counts}
 */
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
    console.error(`The tests left no report: ${error instanceof Error ? error.message : error}`);
    return ONE_FAILURE;
  }
}

/**
 * @param {string} report
 * @param {string[]} files
 */
function runVitest(report, files) {
  const cli = join(root, "node_modules/vitest/vitest.mjs");
  return run(
    [cli, "run", "--reporter=default", "--reporter=json", `--outputFile.json=${report}`, ...files],
    {},
    report,
    (/** @type {import("vitest/reporters").JsonTestResults} */ json) => ({
      passed: json.numPassedTests,
      failed: json.numFailedTests,
      skipped: json.numPendingTests + json.numTodoTests,
    }),
  );
}

/**
 * @param {string} report
 * @param {string[]} files
 */
async function runPlaywright(report, files) {
  const browser = await findTestBrowser();
  if (!browser) {
    console.error(
      "The app's tests need a browser, and none could be found or installed. Put Chromium or Chrome on PATH, " +
        "or set SHAPEWRIGHT_TEST_BROWSER to its executable, and run `npm test` again.",
    );
    return ONE_FAILURE;
  }
  console.log(`Testing the app in ${browser.name} (${browser.path}).`);
  const env = { [browser.variable]: browser.path, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  return run(
    [playwrightCli, "test", "--reporter=list,json", ...files],
    env,
    report,
    (/** @type {import("@playwright/test/reporter").JSONReport} */ { stats }) => ({
      passed: stats.expected + stats.flaky,
      failed: stats.unexpected,
      skipped: stats.skipped,
    }),
  );
}

/**
 * The test files at a path, named from the project's root. It exits if there are none.
 * @param {string} typed
 */
function testsAt(typed) {
  // npm runs scripts in the project's root, but file names are relative to where the user typed them.
  const path = resolve((process.env.npm_lifecycle_event === "test" && process.env.INIT_CWD) || ".", typed);
  const stats = statSync(path, { throwIfNoEntry: false });
  const names = stats?.isDirectory() ? readdirSync(path, { recursive: true, encoding: "utf8" }) : stats ? [""] : [];
  const tests = names
    .map((name) => relative(root, join(path, name)).replaceAll(sep, "/"))
    .filter((file) => /\.(test|spec)\.ts$/.test(file) && !/^\.|node_modules\//.test(file));
  if (tests.length > 0) return tests;
  console.error(stats ? `${typed} holds no *.test.ts or *.spec.ts file.` : `${typed} is not a file or a folder.`);
  process.exit(2);
}

const chosen = process.argv.slice(2).flatMap(testsAt);
const isAll = chosen.length === 0;
const unitTests = chosen.filter((file) => file.endsWith(".test.ts"));
const appTests = chosen.filter((file) => file.endsWith(".spec.ts"));

ensureBuilt();
const reports = mkdtempSync(join(tmpdir(), "test-reports-"));
process.once("exit", () => rmSync(reports, { recursive: true, force: true }));

/** @type {Counts[]} */
const results = [];
if (isAll || unitTests.length > 0) results.push(runVitest(join(reports, "vitest.json"), unitTests));
if (isAll || appTests.length > 0) results.push(await runPlaywright(join(reports, "playwright.json"), appTests));
/** @param {keyof Counts} name */
const total = (name) => results.reduce((sum, counts) => sum + counts[name], 0);
const [passed, failed, skipped] = [total("passed"), total("failed"), total("skipped")];
if (skipped > 0 && spawnSync("mcs --version", { shell: true }).status !== 0)
  console.log("Mono is not installed, so the tests that build C# are skipped.");
if (isAll && !existsSync(join(root, ".restate/node_modules")))
  console.log("Restate is not installed, so its tests did not run. `node scripts/install-restate.mjs` installs it.");
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed > 0 ? 1 : 0;
