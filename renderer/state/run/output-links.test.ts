import { expect, test } from "vitest";
import { findLinks, type Piece } from "./output-links.ts";

const IDS = new Map([
  ["App", "app"],
  ["it", "it"],
  ["Shout it", "shout"],
  ["Odd (1): *", "odd"],
]);

function linksIn(text: string): Piece[] {
  const pieces = findLinks(text, (name) => IDS.get(name));
  expect(pieces.map((piece) => piece.text).join("")).toBe(text);
  return pieces.filter(({ type }) => type !== "text");
}

test.each([
  ["Listening on http://127.0.0.1:8001/.", "http://127.0.0.1:8001/"],
  ["(see https://example.com/a?b=c+d#e)", "https://example.com/a?b=c+d#e"],
  ['<a href="http://localhost/App:1:2">', "http://localhost/App:1:2"],
])("%s links to %s", (text, url) => {
  expect(linksIn(text)).toEqual([{ type: "url", text: url }]);
});

test("places in a stack trace lead to their shapes, by the longest label that fits", () => {
  expect(linksIn("Error\n    at shout (Shout it:3:9)\n    at App:12:1\nOdd (1): *:1:2")).toEqual([
    { type: "shape", text: "Shout it:3:9", id: "shout", line: 3, column: 9 },
    { type: "shape", text: "App:12:1", id: "app", line: 12, column: 1 },
    { type: "shape", text: "Odd (1): *:1:2", id: "odd", line: 1, column: 2 },
  ]);
});

test.each(["", "at 12:30:45", "MyApp:1:2", "node:internal/App:1:2", "javascript:x()", "file:///a.txt"])(
  "%j has no link",
  (text) => {
    expect(linksIn(text)).toEqual([]);
  },
);
