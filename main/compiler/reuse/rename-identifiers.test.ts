import { expect, test } from "vitest";
import { renameIdentifiers } from "./rename-identifiers.ts";

test.each([
  ["export const a: T = x.a + a1 + 'a';", "export const b: T = x.a + a1 + 'a';"],
  ["const { a = 1 } = { a, [a]: 2 };", "const { a: b = 1 } = { a: b, [b]: 2 };"],
  ['import { a } from "m"; export { a };', 'import { a as b } from "m"; export { b };'],
  ['export { a } from "m";', 'export { a as b } from "m";'],
  ["let x: a.a; enum E { a } // é a", "let x: b.a; enum E { a } // é a"],
])("%s", (before, after) => {
  expect(renameIdentifiers(before, new Map([["a", "b"]]))).toBe(after);
});
