import { readFileSync } from "node:fs";
import { join } from "node:path";
import { codeBlocks, runExample } from "../main/testing/manual.ts";
import { ROOT } from "./support/launch.ts";
import { expect, test } from "./support/test.ts";

const blocks = codeBlocks(readFileSync(join(ROOT, "docs/tutorial.md"), "utf8"));
const [hello, order, addUp, isLarge, discount, postage, app, commands] = blocks.map(({ text }) => text);

test("the tutorial can be followed on a small screen, with its own code", async ({ start, folder }) => {
  test.slow();
  const user = await start({}, { size: { width: 1280, height: 720 } });
  const typeBody = async (body: string) => {
    await user.press("Enter");
    await expect(user.page.locator(".editor-host .monaco-editor.focused")).toBeVisible();
    await user.page.keyboard.type(body.trim());
  };
  await user.button("Tutorial").click();
  const manual = user.page.getByRole("article");
  await expect(manual).toContainText(order.trim());
  await manual.getByRole("button", { name: "retries, errors and parallel branches" }).click();
  await expect(manual.getByRole("heading", { name: "Routes" })).toBeVisible();
  await user.tab("Welcome").click();
  await user.button("New diagram").click();
  await expect(user.page.getByRole("toolbar").getByRole("button").last()).toBeInViewport({ ratio: 1 });
  await user.place("Code", await user.at(120, 70), "App");
  await user.write("App", hello);
  await user.run();
  await expect(user.output).toContainText("Hello");

  await user.place("Workflow", await user.at(190, 250), "OrderWorkflow");
  await user.tab("Problems").click();
  await user.button("Add the type Order").click();
  await user.write("Order", order);

  await user.press("Escape", "Shift+1");
  await user.select("OrderWorkflow");
  await user.press("s");
  await user.name("Add up");
  await typeBody(addUp);
  await user.press("Escape", "d");
  await user.name("Is large");
  await expect(user.problems).toContainText("set First step on a single one");
  await expect(user.problems).not.toContainText("OrderWorkflow Workflow");
  await user.write("Is large", isLarge);
  await user.connect("Add up", await user.within("Is large"));
  for (const [label, body] of [
    ["Discount", discount],
    ["Add postage", postage],
  ]) {
    await user.select("Is large");
    await user.press("Shift+S");
    await user.name(label);
    await typeBody(body);
  }
  await user.press("Escape", "Shift+1");
  await user.write("App", app);
  await user.press("F5");
  await expect(user.output).toContainText("35 and 135");
  await user.select("Discount");
  await user.press("F9", "F6");
  await expect(user.page.getByRole("status", { name: "Debugger" })).toContainText("Paused before Discount");
  await user.press("F6");
  await expect(user.page.getByLabel("First step")).toBeVisible();
  await expect(user.page.getByRole("tree", { name: "Trace" })).toContainText("Discount");
  await user.tab("Trace").dblclick();
  await expect(user.page.getByRole("treeitem", { name: /#1 at/ })).toBeInViewport();
  await user.tab("Trace").dblclick();

  await user.select("OrderWorkflow", "Order");
  await user.press("Shift+A");
  await user.name("pricing");
  await user.tab("Problems").click();
  await user.button('Draw an arrow to "pricing"').click();
  await expect(user.canvas).toBeFocused();
  await user.press("Mod+S");
  await user.chooseFile("new/shop.shapes");
  await user.button("Make it").click();
  await expect(user.tab("shop.shapes")).toBeVisible();
  if (process.platform !== "win32")
    expect(await runExample(commands, join(folder, "new"))).toBe(
      '35 and 135\n{"prices":[200],"total":180}\n35 and 135\n',
    );
});
