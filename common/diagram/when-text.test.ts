import fc from "fast-check";
import { expect, test } from "vitest";
import { parseWhen, whenText } from "./when-text.ts";

test("values are read as a person types them", () => {
  expect(parseWhen('paid, 3, yes, no, null, "3", "a, b", in stock')).toEqual([
    "paid",
    3,
    true,
    false,
    null,
    "3",
    "a, b",
    "in stock",
  ]);
  expect(parseWhen("  ")).toBeUndefined();
});

test("any values survive being shown and read back", () => {
  const value = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'a1 ,"\\\n.e') }),
    fc.constantFrom("yes", "null"),
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (values) => {
      expect([parseWhen(whenText(values))].flat()).toEqual(values);
    }),
    { seed: 5, numRuns: 500 },
  );
});
