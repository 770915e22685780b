import { expect, test } from "vitest";
import { bestMatches, withMatchesMarked } from "./fuzzy.ts";

const ITEMS = [
  { title: "Save as test case", detail: "Run", disabled: true },
  { title: "Save as…", detail: "File" },
  { title: "Save", detail: "File" },
  { title: "Build and run", detail: "Run" },
  { title: "Stop", detail: "Run" },
  { title: "Zoom to fit" },
  { title: "Größe prüfen" },
  { title: "Проверка заказа" },
  { title: "注文を確認" },
  { title: "a.*(b" },
];
const found = (typed: string) => bestMatches(ITEMS, typed).map(({ title }) => title);

test.each([
  ["save", ["Save", "Save as…", "Save as test case"]],
  ["ztf", ["Zoom to fit"]],
  ["fit zoom", ["Zoom to fit"]],
  ["run", ["Build and run", "Stop", "Save as test case", "Größe prüfen"]],
  ["run stop", ["Stop"]],
  ["PRÜF", ["Größe prüfen"]],
  ["заказ", ["Проверка заказа"]],
  ["確認", ["注文を確認"]],
  [".*(", ["a.*(b"]],
  ["qq", []],
])("%s finds %j", (typed, titles) => {
  expect(found(typed)).toEqual(titles);
});

test("a disabled item that is named outright comes before one that only holds its letters", () => {
  const items = [{ title: "Select the next shape to the top" }, { title: "Stop", disabled: true }];
  expect(bestMatches(items, "stop")).toEqual([items[1], items[0]]);
});

test("with nothing typed, the items keep their order, but for the disabled", () => {
  expect(bestMatches(ITEMS, " ")).toEqual([...ITEMS.slice(1), ITEMS[0]]);
});

test.each([
  ["Zoom to fit", "ztf", "[Z]oom [t]o [f]it"],
  ["Größe prüfen", "prufen", "Größe [prüfen]"],
  ["Stop", "run", "Stop"],
  ["Stop", "", "Stop"],
])("%s is marked for %j", (title, typed, marked) => {
  expect(withMatchesMarked(title, typed, (text) => `[${text}]`).join("")).toBe(marked);
});
