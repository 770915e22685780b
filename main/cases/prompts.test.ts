import { expect, test } from "vitest";
import { changedPrompts } from "./prompts.ts";

const packet = { items: [{ sku: "a" }, { sku: "b" }] };

test.each([
  [{ code: "Hi {{packet.name}}\n" }, { prompt: "Hi Ada" }, 0],
  [{ code: "Hi {{packet.name}}" }, { prompt: "Hi Ada!" }, 1],
  [{ code: "Hi", system: "Be brief." }, { prompt: "Hi" }, 1],
  [{ code: "{{step.item.sku}}", forEach: "packet.items ?? []" }, { prompt: "a" }, 0],
  [{ code: "{{step.item}}", forEach: "packet.items" }, { prompt: "a" }, 1],
  [{ code: "Is {{step.item}} ok? {{#if step.error}}Again{{/if}}", forEach: "pick()" }, { prompt: "Is x ok? " }, 0],
  [{ code: "Is {{step.item}} fine?", forEach: "pick()" }, { prompt: "Is x ok?" }, 1],
  [{ code: "Hi" }, undefined, 0],
])("%j against %j gives %i changes", (fields, asked, count) => {
  const inner = { workflow: "inner", steps: [{ step: "ask", asked }] };
  const steps = [
    { step: "name", set: { "packet.name": "Ada" } },
    { step: "call", runs: [inner] },
  ];
  const shapes = new Map([["ask", { id: "ask", kind: "llm", ...fields }]]);
  expect(changedPrompts({ workflow: "flow", packet, steps }, shapes)).toHaveLength(count);
});
