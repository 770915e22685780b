import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lacksPython } from "../main/testing/python.ts";
import { ROOT } from "./support/launch.ts";
import { expect, test } from "./support/test.ts";

test.skip(lacksPython, "Python is not installed.");

test("a field that TypeScript renames is marked on the Python shape, and completion mends it", async ({ start }) => {
  const user = await start({ "outliers.shapes": readFileSync(join(ROOT, "samples/outliers.shapes"), "utf8") });
  const { page } = user;
  const codeOf = async (label: string) =>
    (await user.diagram()).shapes.find((shape) => shape.label === label)?.code ?? "";
  const types = (await codeOf("Batch")).replace("celsius", "degrees");
  await user.write("Batch", types);
  const problem = user.problems.getByText('"celsius" is not a defined key in "Reading"');
  await problem.click({ timeout: 60_000 });
  await expect(page.getByTestId("code-title")).toHaveText("Find outliers");
  await expect(page.getByTestId("cursor")).toContainText("Ln 3");
  await expect(user.editor.locator(".squiggly-error")).toHaveCount(1);

  await page.keyboard.type('reading["');
  await expect(page.locator(".suggest-widget.visible")).toContainText("degrees");
  await page.keyboard.type("de");
  await user.press("Enter");
  await expect.poll(() => codeOf("Find outliers")).toContain('[reading["degrees"] for');
  await expect(problem).toHaveCount(0);
  await user.press("ArrowLeft", "ArrowLeft", "F12");
  await expect(page.getByTestId("code-title")).toHaveText("Batch");
  await expect(page.getByTestId("cursor")).toHaveText("Ln 9, Col 3");
});
