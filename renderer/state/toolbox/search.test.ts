import { expect, test } from "vitest";
import { entriesOf, search } from "./search.ts";

const section = (origin, title, items: Record<string, string>) => ({
  origin,
  title,
  items: Object.entries(items).map(([name, description]) => ({ name, description, fragment: "" })),
});
const entries = entriesOf([
  section("node", "node:url", { urlToHttpOptions: "Converts a URL.", format: "For all systems." }),
  section("standard", "Standard", { request: "Sends an HTTP request.", readCsv: "Reads a file." }),
  section("package", "date-fns", { lightFormat: "", formatISO: "", format: "Writes a date." }),
]);

test.each([
  ["format", ["node:url format", "date-fns format", "date-fns formatISO", "date-fns lightFormat"]],
  ["date-fns#format", ["date-fns format", "date-fns lightFormat", "date-fns formatISO"]],
  ["http", ["Standard request", "node:url urlToHttpOptions"]],
  [" CSV  read ", ["Standard readCsv"]],
  ["ms", []],
  ["(.*", []],
])("%j finds %j", (typed, found) => {
  expect(search(entries, typed).map(({ item, section }) => `${section.title} ${item.name}`)).toEqual(found);
});
