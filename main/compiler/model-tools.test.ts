import { expect, test } from "vitest";
import { modelBench, once } from "./testing/model-bench.ts";

const { replies, requests, load, sent } = await modelBench();

const SHOP = `export const refunds: number[] = [];
export function refund(amount: number) { refunds.push(amount); return "paid back"; }`;

const program = once(() => load({ Refunds: { tools: ["add", { use: "refund", confirm: true }] } }, { shop: SHOP }));

test("a confirmed tool runs only once approved, and a refusal goes back to the model", async () => {
  const { Refunds, refunds } = await program();
  const asked = [];
  const approve = ({ signal, ...question }) => {
    asked.push(question);
    return question.tool.input.amount < 10;
  };
  replies.push({ tool: "add", input: { a: 1 } }, { tool: "refund", input: { amount: "all" } });
  replies.push({ tool: "refund", input: { amount: 99 } }, { tool: "refund", input: { amount: 5 } }, "done");
  expect((await Refunds.Execute({ text: "Go" }, { approve })).answer).toBe("done");
  expect(refunds).toEqual([5]);
  expect(asked).toEqual(
    [99, 5].map((amount) => ({
      step: "Ask",
      message: `Call refund with these arguments?\n{\n  "amount": ${amount}\n}`,
      tool: { name: "refund", input: { amount } },
    })),
  );
  expect(sent()).toMatch(/refused this call.*paid back/);
});

test("with nobody to confirm a call, the step fails and the model hears no more", async () => {
  const { Refunds, refunds } = await program();
  replies.push({ tool: "refund", input: { amount: 7 } }, "done");
  await expect(Refunds.Execute({ text: "Go" })).rejects.toMatchObject({ name: "NoApproverError" });
  expect([refunds.includes(7), requests.length]).toEqual([false, 1]);
});
