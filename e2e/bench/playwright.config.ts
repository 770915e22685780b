import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config.ts";

// Where it is set, every Node process spends its first tens of milliseconds reading certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

// One at a time, so that nothing else runs beside what is being measured.
export default defineConfig({
  use: tests.use,
  testMatch: "*.bench.ts",
  outputDir: "../../test-results",
  timeout: 1_200_000,
  expect: { timeout: 120_000 },
  workers: 1,
  reporter: "./reporter.ts",
});
