import { expect, test } from "vitest";
import { storable } from "./box.ts";

test.each([
  [3.3, 1, 3],
  [3.3, 0.5, 3.5],
  [-0.2, 1, 0],
  [-1e308, 0.5, -Number.MAX_SAFE_INTEGER],
  [Infinity, 1, Number.MAX_SAFE_INTEGER],
  [Number.NaN, 1, 0],
])("%d, on multiples of %d, is stored as %d", (value, unit, stored) => {
  expect(storable(value, unit)).toBe(stored);
});
