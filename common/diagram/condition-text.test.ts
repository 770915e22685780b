import { expect, test } from "vitest";
import { conditionText, parseCondition } from "./condition-text.ts";

test.each([
  ["yes", { when: true }],
  ["No // sold out", { when: false, label: "sold out" }],
  ["paid, 3, null", { when: ["paid", 3, null] }],
  ["'paid'", { when: "paid" }],
  ["else", {}],
  ["else max 2 per entry", { max: 2, maxPer: "entry" }],
  ["on error", { onError: true }],
  ["on hold", { when: "on hold" }],
  ["on RangeError /too big/ max 1", { onError: "RangeError", errorMatch: "too big", max: 1 }],
  ["packet.total > 100", { if: "packet.total > 100" }],
  ["if (packet.ok)", { if: "(packet.ok)" }],
  ['paid if packet.note === "a // b if max 3"', { when: "paid", if: 'packet.note === "a // b if max 3"' }],
  ["// don't ship, if late", { label: "don't ship, if late" }],
])("%s is read as it is meant, and is read the same once written", (text, condition) => {
  expect(parseCondition(text)).toEqual(condition);
  expect(parseCondition(conditionText(condition))).toEqual(condition);
});

test.each(["else", "yes", "No", "if", "on error", "max 3", "a > b", "// x", "3", "", 'a "b", c'])(
  "the text %j stays a value",
  (when) => expect(parseCondition(conditionText({ when, max: 2 }))).toEqual({ when, max: 2 }),
);
