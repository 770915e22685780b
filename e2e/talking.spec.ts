import { startModelServer } from "../main/testing/model-server.ts";
import { expect, sample, shapesText, test } from "./support/test.ts";

/** Holds a reply open until it is released. */
function hold() {
  let release = () => undefined;
  const pauseUntil = new Promise((resolve) => {
    release = resolve;
  });
  return { pauseUntil, release };
}

test("the support agent is driven from Chat: a sub-agent, a confirmed refund, a fallback", async ({ start }) => {
  const { pauseUntil, release } = hold();
  const server = await startModelServer([
    { tool: "findOrder", input: { id: "A-100" } },
    { tool: "PolicyWorkflow", input: { question: "Is a broken lamp refunded?" } },
    "Yes, in full.",
    { tool: "refund", input: { id: "A-100", amount: 40 } },
    { text: "I have refunded 40.", pauseUntil },
  ]);
  const user = await start({ "support.shapes": sample("support-agent") }, { env: server.env });
  const chat = user.page.getByRole("region", { name: "Chat" });
  const [log, question] = [chat.getByRole("log"), chat.getByRole("region", { name: "Confirmation" })];
  const say = async (text: string) => {
    await chat.getByLabel("Message", { exact: true }).fill(text);
    await user.press("Enter");
  };
  await user.look();
  await user.command("Chat with workflow");
  await say("My lamp, A-100, came broken.");

  await expect(question).toContainText(/Call refund\?.*"amount": 40/s);
  await expect(log).toContainText(/findOrder.*"price":40.*PolicyWorkflow.*Apply the rules: Yes, in full\./);
  await expect(user.page.getByRole("dialog")).toBeHidden();
  await expect
    .poll(async () => (await user.look()).progress.steps)
    .toMatchObject({ answer: "running", rule: "succeeded" });
  expect(server.requests).toHaveLength(4);
  await question.getByRole("button", { name: "Approve" }).click();
  await expect(log).toContainText(/"refunded":40.*I have refunded 40\.Running…/);
  release();
  await expect(log).toContainText("I have refunded 40.90 tokens");

  server.replies.push(
    { status: 401, message: "The key has expired" },
    { tool: "refund", input: { id: "A-101", amount: 220 } },
    "That one was turned down.",
  );
  await say("And the desk?");
  await question.getByRole("button", { name: "Reject" }).click();
  await expect(log).toContainText(/key has expired.*ollama\/\S+ takes over.*That one was turned down\.\d+ tokens/);
  const { path, body } = server.requests.at(-1);
  expect(path).toBe("/v1/chat/completions");
  expect(body.messages.slice(1).map(({ content }) => content)).toMatchObject({
    0: "My lamp, A-100, came broken.",
    1: "I have refunded 40.",
    2: "And the desk?",
    4: expect.stringContaining("refused"),
  });

  // With no reply left, both models fail, and the error route answers.
  await user.button("Start a new conversation").click();
  await say("Hello?");
  await expect(log).toContainText("A colleague will write to you.");
  expect((await user.look()).progress.taken).toEqual(["answer>handOver"]);
  expect(server.requests.at(-1).body.messages).toHaveLength(2);
  server.close();
});

test("Ask repairs its first try, and shows one step to discard, or to accept and undo", async ({ start, read }) => {
  const code = (value: string) => `export function tax(packet: Order) {\n  packet.total *= ${value};\n}\n`;
  const operations = [
    { op: "add", id: "tax", label: "Add tax", in: "flow", code: code('"1.2"') },
    { op: "insert", id: "tax", from: "sum", to: "show" },
  ];
  const { pauseUntil, release } = hold();
  const script = [
    { tool: "edit", input: { operations } },
    { tool: "edit", input: { operations: [{ op: "replace", id: "tax", old: '"1.2"', new: "1.2" }] } },
    { text: "I added a step for the tax.", pauseUntil },
  ];
  const server = await startModelServer([...script, ...script]);
  const step = (label: string, x: number, body: string) => ({
    label,
    in: "flow",
    at: [x, 56, 176, 80],
    code: `export function ${label.toLowerCase()}(packet: Order) { ${body} }`,
  });
  const text = shapesText(
    {
      order: { label: "Order", at: [0, 0, 176, 80], code: "export interface Order { total: number }" },
      flow: { kind: "workflow", label: "OrderWorkflow", at: [0, 120, 480, 160] },
      sum: step("Sum", 24, "packet.total = 10;"),
      show: step("Show", 280, "console.log(packet.total);"),
    },
    ["sum>show"],
  );
  const user = await start({ "order.shapes": text }, { env: server.env });
  const before = (await user.look()).text;
  const panel = user.page.getByRole("region", { name: "Ask" });
  const proposal = user.page.getByRole("region", { name: "Proposal" });
  const ask = async () => {
    await panel.getByLabel("Request", { exact: true }).fill("Add 20% tax after the sum.");
    await user.press("Enter");
  };
  await user.button("Ask for a change…").click();
  await panel.getByLabel("Provider").click();
  await user.choose("anthropic");
  expect(server.requests).toEqual([]);

  await ask();
  await expect(panel).toContainText(/Made 2 edits: 1 error.*arithmetic.*Made 1 edit: it checks/);
  expect((await user.look()).text).toBe(before);
  release();
  await expect(proposal).toBeVisible();
  expect(JSON.stringify(server.requests[1].body.messages.at(-1))).toContain("TS2363");
  await expect(user.page.getByRole("listbox", { name: "Changes" })).toContainText("Add tax");
  expect((await user.diagram()).links).toEqual(["Add tax>Show", "Sum>Add tax"]);
  await proposal.getByRole("button", { name: "Discard" }).click();
  await expect(panel).toContainText("Discarded");
  expect((await user.look()).text).toBe(before);

  await ask();
  await proposal.getByRole("button", { name: "Accept" }).click();
  await expect(user.tab("Changes")).toBeHidden();
  expect((await user.diagram()).named("Add tax").code).toBe(code("1.2"));
  await user.button("Undo").click();
  expect((await user.look()).text).toBe(before);
  expect(read("order.shapes")).toBe(text);
  server.close();
});
