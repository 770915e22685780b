import { expect, test } from "vitest";
import type { DiagramStore } from "../diagram/store.ts";
import { storeOf } from "../diagram/testing/stores.ts";
import { findInCode, type Query, replaceInCode } from "./search.ts";

function query(text: string, options: Partial<Query> = {}): Query {
  return { text, matchCase: false, wholeWord: false, regex: false, ...options };
}

function example(): DiagramStore {
  return storeOf({ b: { code: "sum.total" }, a: { code: "Sum summary sumé" }, note: { kind: "note", label: "sum" } });
}

test.each([
  [query("sum"), ["a0", "a4", "a12", "b0"]],
  [query("sum", { matchCase: true }), ["a4", "a12", "b0"]],
  [query("sum", { wholeWord: true }), ["a0", "b0"]],
  [query("m."), ["b2"]],
  [query("^s|l$", { regex: true }), ["a0", "b0", "b8"]],
  [query(""), []],
])("%j finds %j", (wanted, places) => {
  expect(findInCode(example(), wanted, 100).map(({ shape, start }) => shape + start)).toEqual(places);
});

test("a search stops at its limit, and a bad pattern throws", () => {
  expect(findInCode(example(), query("sum"), 2)).toHaveLength(2);
  expect(() => findInCode(example(), query("(", { regex: true }), 2)).toThrow(SyntaxError);
});

test("$ is special only with a regular expression", () => {
  const store = example();
  replaceInCode(store, query("(\\w+)\\.(\\w+)", { regex: true }), "$2.$1");
  replaceInCode(store, query("sum", { wholeWord: true }), "$&");
  expect([store.shape("a").code, store.shape("b").code]).toEqual(["$& summary sumé", "total.$&"]);
});

test("one match can be replaced alone", () => {
  const store = example();
  replaceInCode(store, query("sum"), "x", findInCode(store, query("sum"), 100)[1]);
  expect([store.shape("a").code, store.shape("b").code]).toEqual(["Sum xmary sumé", "sum.total"]);
});
