import fc from "fast-check";
import { expect, test } from "vitest";
import { valuesFitting } from "./fitting.ts";
import { likeliest, signaturesOf, signatureText, withItem } from "./signatures.ts";
import { argumentFor, textIn, waysFor, wayToShow } from "./ways.ts";

const [TEXT, NUMBER] = [{ type: "string" }, { type: "number" }];
const object = (properties, required = []) => ({ type: "object", properties, required, additionalProperties: false });
const parameter = (name, schema, isOptional = false) => ({ name, schema, isOptional, isRest: false, type: "" });

test("any text that is typed stays that text, in the form and in the program", () => {
  const check = fc.property(fc.string({ unit: "binary" }), (text) => {
    expect([textIn(argumentFor(text)), new Function(`return ${argumentFor(text)}`)()]).toEqual([text, text]);
  });
  fc.assert(check, { seed: 1 });
  expect(["'a'", '"a" + "b"', "'a' + 'b'", "a"].map(textIn)).toEqual(["a", undefined, undefined, undefined]);
});

test("a value is shown by the control that can hold it", () => {
  const ways = waysFor({
    anyOf: [{ type: "string", enum: ["utf8"] }, NUMBER, object({ flag: TEXT }), { tsType: "URL" }],
  });
  const controls = [undefined, '"utf8"', '"other"', 1, { flag: '"r"' }, [1], "packet.x"].map(
    (value) => wayToShow(ways, value).control,
  );
  expect(controls).toEqual(["choice", "choice", "expression", "number", "fields", "expression", "expression"]);
  expect(wayToShow(ways, 1, "expression").control).toBe("expression");
});

test("only values that fit are offered", () => {
  const values = Object.entries({
    name: TEXT,
    size: NUMBER,
    day: { tsType: "Date" },
    names: { type: "array", items: TEXT },
    user: object({ id: TEXT }),
  }).map(([expression, schema]) => ({ expression, schema }));
  expect(valuesFitting(values, { anyOf: [NUMBER, { tsType: "Date" }] })).toEqual(["size", "day"]);
  expect(valuesFitting(values, { type: "string", enum: ["a"] })).toEqual([]);
  expect(valuesFitting(values, { type: "array", items: NUMBER })).toEqual([]);
  expect(valuesFitting(values, object({ id: TEXT, age: NUMBER }, ["id"]))).toEqual(["user"]);
  expect(valuesFitting(values, object({ id: TEXT, age: NUMBER }, ["age"]))).toEqual([]);
});

test("overloads with like names are one form, and the arguments choose among the rest", () => {
  const signatures = signaturesOf([
    [parameter("start", NUMBER), parameter("end", NUMBER)],
    [parameter("text", TEXT)],
    [parameter("text", TEXT), parameter("options", object({}))],
  ]);
  expect(signatures.map(signatureText)).toEqual(["(start, end)", "(text, options?)"]);
  expect(likeliest(signatures, ["packet.name"], [{ expression: "packet.name", schema: TEXT }])).toBe(signatures[1]);
  expect(likeliest(signatures, [1], [])).toBe(signatures[0]);
});

test("an empty call starts with the first overload that takes text or a number", () => {
  const signatures = [[parameter("stream", object({}))], [parameter("sql", { anyOf: [object({}), TEXT] })]];
  expect(likeliest(signatures, [], [])).toBe(signatures[1]);
});

test("an argument keeps its position when others are emptied", () => {
  expect(withItem([], 2, null)).toEqual(["undefined", "undefined", null]);
  expect(withItem([1, "undefined", 3], 2, undefined)).toEqual([1]);
});
