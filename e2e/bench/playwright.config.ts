import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config.ts";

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
