import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./support/launch.ts";
import { expect, shapesText, test } from "./support/test.ts";

function step(label: string, x: number, body: string) {
  return { label, in: "flow", at: [x, 50, 130, 56], code: `export default function run(packet: Order) { ${body} }` };
}

const ORDERS = shapesText(
  {
    app: {
      label: "App",
      at: [0, 0, 130, 56],
      code: "export interface Order { total: number; id?: number }\nexport function main() { OrderWorkflow.Execute({ total: 50 }); }",
    },
    flow: { kind: "workflow", label: "OrderWorkflow", at: [0, 90, 400, 140] },
    price: step("Price", 20, "packet.total += 5;"),
    stamp: step("Stamp", 230, "packet.id = Math.random();"),
  },
  ["price>stamp"],
);

test("a traced run is saved as a case that the command line replays", async ({ start, folder, read }, info) => {
  const user = await start({ "orders.shapes": ORDERS });
  const dialog = user.page.getByRole("dialog", { name: "Save as test case" });
  await user.button("Debug").click();
  await expect(user.status).toHaveText("Exited with status 0");

  await user.button("Save as test case").click();
  await expect(dialog.getByLabel("Name")).toBeFocused();
  await user.page.keyboard.type("small/order");
  await user.press("Enter");
  await expect(dialog.getByRole("alert")).toContainText('Try "small_order"');
  await user.page.screenshot({ path: info.outputPath("first-theme.png") });
  await dialog.getByLabel("Name").fill("small order");
  await user.press("Enter");
  await expect(user.page.getByText("Saved small order.yaml")).toBeVisible();
  const first = read("orders.cases/small order.yaml");

  await user.command("Switch between light and dark");
  await user.button("Save as test case").click();
  await dialog.getByLabel("Name").fill("small order");
  await dialog.getByLabel("Fields to ignore").fill("id");
  await user.press("Enter");
  await expect(dialog.getByRole("alert")).toContainText("already");
  await user.page.screenshot({ path: info.outputPath("second-theme.png") });
  expect(read("orders.cases/small order.yaml")).toBe(first);
  await user.button("Replace").click();
  await expect(dialog).toBeHidden();
  const replay = spawnSync(process.execPath, [join(ROOT, "dist/main/cli.js"), "test", "orders.shapes"], {
    cwd: folder,
  });
  expect(String(replay.stdout)).toBe("passed  small order\n\n1 passed\n");

  await user.button("Run again from here").click();
  await expect(user.page.getByRole("tree", { name: "Trace" }).locator(".row-title")).toHaveText([
    "OrderWorkflow",
    "Stamp",
  ]);
  await expect(user.status).toHaveText("Exited with status 0");
  await user.tab("Trace").click();
  await user.button("Save as test case").click();
  await dialog.getByLabel("Name").fill("half");
  await user.press("Enter");
  await expect(dialog.getByRole("alert")).toContainText("must begin at the first step");
});
