import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findMono } from "../main/compiler/csharp/mono.ts";
import { ROOT } from "./support/launch.ts";
import { expect, test } from "./support/test.ts";

const ORDER = readFileSync(join(ROOT, "main/convert/flowsharp/testing/order.fsd"), "utf8");

test("a FlowSharp file opens, and its C# runs from the button", async ({ start, read }) => {
  test.skip(!findMono(), "it needs Mono");
  const user = await start({ "order.fsd": ORDER });
  await user.press("Mod+O");
  await user.chooseFile("order.fsd");
  await user.box("Pricing");
  await user.run();
  await expect(user.output).toContainText("3 x 14 = 42 (checked)");

  await user.write("Pricing", "namespace App {\npublic class Pricing { int broken }\n}");
  await user.select("Program");
  await user.tab("Problems").click();
  await user.problems.getByText("Pricing:2:").click();
  await expect(user.page.getByTestId("code-title")).toHaveText("Pricing");
  expect(read("order.fsd")).toBe(ORDER);
});

test("a FlowSharp file that is dropped on the canvas opens as a diagram", async ({ start }) => {
  const user = await start();
  await user.newDiagram();
  const dataTransfer = await user.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "order.fsd"));
    return transfer;
  }, ORDER);
  await user.canvas.dispatchEvent("drop", { dataTransfer });
  await user.box("Check");
  expect((await user.diagram()).containerOf("Check")).toEqual(["OrderPacketWorkflow"]);
});
