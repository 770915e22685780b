import { expect, test } from "vitest";
import { itemsOf } from "./chat-items.ts";
import { carriedOver, messageFieldsOf } from "./chat-packet.ts";

const partnerWith = (fields) => ({
  workflow: { id: "flow", kind: "workflow" },
  speakers: [{ id: "say", kind: "llm", history: "history", into: "reply", ...fields }],
});
const text = { type: "string" };

test("the message goes to the required text that comes last in the prompt", () => {
  const partner = partnerWith({ code: "{{packet.name}} asks {{ packet.text }} {{packet.note}} {{packet.count}}" });
  const properties = { id: text, name: text, text, note: text, reply: text, count: { type: "number" } };
  expect(messageFieldsOf(partner, { properties, required: ["id", "name", "text", "count"] })).toEqual([
    "text",
    "name",
    "id",
    "note",
  ]);
  expect(messageFieldsOf(partnerWith({ code: "{{packet.q}}" }), null)).toEqual(["q"]);
});

test("a packet is carried over, less its answer and what a trace cannot hold", () => {
  const final = { text: "Hi", reply: "Hello", history: [1], user: 7, db: { $type: "instance", text: "Db", value: {} } };
  expect(carriedOver(partnerWith({ into: "packet.reply" }), { text: "", db: null }, final)).toEqual({
    packet: { text: "Hi", history: [1], user: 7, db: null },
    lost: ["db"],
  });
});

test("a sub-agent shows under the call that started it, and a changed answer comes last", () => {
  const step = (shape, ...parts) => ({ shape, label: shape, visit: 1, model: { parts } });
  const call = (id, failed) => ({ kind: "tool", id, tool: "Desk", input: {}, output: "", failed });
  const run = {
    run: 1,
    input: {},
    output: { out: { reply: "HELLO" } },
    steps: [step("say", call("a", true), call("b", false), { kind: "text", text: "Hello" })],
  };
  const parent = { run: 1, visit: 1 };
  const inner = { run: 2, workflow: "Desk", parent, steps: [step("rule", { kind: "text", text: "Yes" })] };
  expect(itemsOf(partnerWith({ into: "out.reply" }), [run, inner], run)).toMatchObject([
    { id: "a", inner: [] },
    { id: "b", inner: [{ kind: "aside", step: "rule", text: "Yes" }] },
    { kind: "answer", text: "Hello" },
    { kind: "answer", text: "HELLO" },
  ]);
});
