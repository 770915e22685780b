import { expect, test } from "vitest";
import { plainTextOf } from "./problem-text.ts";

test.each([
  [{ code: "workflow-start", shape: "flow" }, 'Set "First step", not "any".'],
  [{ code: "bad-file" }, 'Set "start: true", not "any".'],
  [{ code: "TS2322", shape: "app" }, "Set `start: true`, not `any`."],
])("%j reads: %s", (place, text) => {
  expect(plainTextOf({ ...place, severity: "error", message: "Set `start: true`, not `any`." })).toBe(text);
});
