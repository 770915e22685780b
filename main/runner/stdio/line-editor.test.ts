import { expect, test } from "vitest";
import { LineEditor } from "./line-editor.ts";

test.each([
  ["arrow keys are left out", "a\x1b[D\x1bOA\x1b[3~b\r", "ab\r\n", ["ab\n"]],
  ["a wide character is erased whole", "a👍🏽\x7f\r", "a👍🏽\b \b\b \b\r\n", ["a\n"]],
  ["the prompt cannot be erased", "\x7f\x17\x15", "", []],
  ["each kind of line break counts once", "a\r\nb\nc\r", "a\r\nb\r\nc\r\n", ["a\n", "b\n", "c\n"]],
  ["Ctrl+D sends what is typed, and then ends the input", "a\x04\x04", "a", ["a", null]],
  ["Ctrl+C drops the line", "a\x03b\r", "a^Cb\r\n", ["interrupt", "b\n"]],
])("%s", (_, keys, echo, sent) => {
  const seen = { echo: "", sent: [] };
  new LineEditor({
    echo: (text) => (seen.echo += text),
    send: (text) => seen.sent.push(text),
    interrupt: () => seen.sent.push("interrupt"),
  }).type(keys);
  expect(seen).toEqual({ echo, sent });
});
