import { expect, shapesText, test } from "./support/test.ts";

function step(label: string, container: string, at: number[], ...lines: string[]) {
  const code = `export default function run(packet: Order) {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
  return { label, in: container, at: [...at, 130, 56], code };
}

const ORDERS = shapesText(
  {
    app: {
      label: "App",
      at: [0, 0, 130, 56],
      code: "export interface Order { total: number; note?: string }\nexport function main() {\n  console.log(OrderWorkflow.Execute({ total: 50 }).note);\n}\n",
    },
    flow: { kind: "workflow", label: "OrderWorkflow", at: [0, 90, 620, 290] },
    price: step("Price", "flow", [20, 110], "const fee = packet.total / 10;", "packet.total += fee;"),
    ship: step("Ship", "flow", [230, 50], 'packet.note = "shipped";'),
    review: { kind: "workflow", label: "Review", in: "flow", at: [230, 150, 370, 120] },
    check: step("Check", "review", [20, 44], "", 'if (packet.total > 9000) throw new Error("too much");'),
    hold: step("Hold", "review", [220, 44], 'packet.note = "held";'),
  },
  [{ from: "price", to: "review", if: "packet.total > 100" }, "price>ship", "check>hold"],
);

function parts({ page }) {
  return {
    paused: page.getByRole("status", { name: "Debugger" }),
    packet: page.getByLabel("Packet as JSON"),
    rows: page.getByRole("tree", { name: "Trace" }).locator(".row-title"),
    recorded: page.getByRole("region", { name: "Recorded packet" }),
    variables: page.getByRole("region", { name: "Variables" }),
  };
}

test("editing the packet at a step's breakpoint sends the run down the other branch", async ({ start }) => {
  const user = await start({ "orders.shapes": ORDERS });
  const { paused, packet, rows, recorded } = parts(user);
  await user.button("Debug").click();
  await expect(user.status).toHaveText("Exited with status 0");
  expect((await user.look()).progress.taken).toEqual(["price>ship"]);

  await user.select("Price");
  await user.press("F9", "F6");
  await expect(paused).toHaveText("Paused before Price");
  await packet.fill("{ total: ");
  await user.button("Apply").click();
  await expect(user.page.getByRole("alert").filter({ hasText: "JSON" })).toBeVisible();
  await packet.fill('{ "total": 200 }');
  // Going on applies the edit.
  await user.press("F7");
  await expect(paused).toHaveText("Paused before Review");
  await user.press("F6");
  await expect(user.status).toHaveText("Exited with status 0");
  await expect(rows).toHaveText(["OrderWorkflow", "Price", "Review", "Review", "Check", "Hold"]);
  expect((await user.look()).progress.taken).toEqual(["price>review", "check>hold"]);
  await expect(recorded.locator(".added")).toHaveText('note: "held"');

  await user.page.getByRole("slider").focus();
  await user.press("Home", "ArrowRight");
  await expect(recorded.locator(".changed")).toContainText("total: 220");
  expect((await user.look()).progress).toEqual({ steps: { price: "succeeded" }, taken: [] });
  await user.tab("Output").click();
  await expect(user.output).toHaveText("held\nExited with status 0");
});

test("a breakpoint follows its line, and the program steps from there into the next shape", async ({ start }) => {
  const user = await start({ "orders.shapes": ORDERS });
  const { paused, variables } = parts(user);
  await user.editCode("Price");
  await user.editor.locator(".margin").click({ position: { x: 8, y: 34 } });
  await user.press("Mod+Home", "Enter", "F6");
  await expect(paused).toHaveText("Paused at Price:3");
  await user.press("F10");
  await expect(paused).toHaveText("Paused at Price:4");
  await expect(variables).toContainText("fee: 5");
  await expect(user.editor.locator(".paused-line")).toBeVisible();
  await user.press("Shift+F11");
  await expect(paused).toHaveText("Paused before Ship");
  await user.button("Stop").click();
  await expect(user.status).toHaveText("Stopped");
  await user.tab("Debugger").click();
  await expect(user.button("Continue")).toBeDisabled();
});

test("an error in a nested workflow names its shape and line, and the step can be run again", async ({ start }) => {
  const user = await start({ "orders.shapes": ORDERS });
  const { packet, rows, recorded } = parts(user);
  await user.select("Price");
  await user.command("Run workflow");
  await packet.fill('{ "total": 10000 }');
  await user.button("Run").click();
  await expect(user.status).toHaveText("Exited with status 1");
  await expect(recorded).toContainText("Error: too much");
  await recorded.getByRole("button", { name: /^Check:3:/ }).click();
  expect((await user.look()).selected).toEqual(["check"]);

  await user.write("Check", "export default function run(packet: Order) { packet.total -= 1; }");
  await rows.nth(2).click();
  await user.button("Run again from here").click();
  await expect(rows).toHaveText(["OrderWorkflow", "Review", "Review", "Check", "Hold"]);
  await user.tab("Output").click();
  await expect(user.output).toContainText('{"total":10999,"note":"held"}');
});
