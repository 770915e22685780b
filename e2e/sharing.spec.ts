import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, shapesText, test } from "./support/test.ts";

test("an exported page pans, zooms, and shows each shape's code as text", async ({ start, folder }) => {
  const [label, code] = ["</title><b>A", '\n// </script><img src=x> &amp;\nexport const a = "</pre>";\n'];
  const user = await start({
    "a.shapes": shapesText({
      a: { label, code, at: [0, 0, 200, 90] },
      box: { kind: "assembly", collapsed: true, at: [300, 0, 300, 200] },
      inner: { in: "box", code: "export const hidden = 1;", at: [20, 50, 160, 72] },
    }),
  });
  await user.command("Export HTML");
  await user.chooseFile("shared");
  await expect(user.page.getByText("shared.html")).toBeVisible();

  const { page } = user;
  await page.goto(pathToFileURL(join(folder, "shared.html")).href);
  const shape = page.locator("[data-shape=a]");
  const before = await shape.boundingBox();
  await user.drag({ x: 300, y: 200 }, { x: 200, y: 250 });
  expect((await shape.boundingBox())?.x).toBeCloseTo((before?.x ?? 0) - 100, 0);
  await page.mouse.wheel(0, -100);
  await expect.poll(async () => (await shape.boundingBox())?.width).toBeGreaterThan((before?.width ?? 0) * 1.2);
  await shape.click();
  await expect(page.getByRole("heading", { level: 2 })).toHaveText(label);
  expect(await page.locator("code:visible").textContent()).toBe(code);
  await expect(page.locator("b, img")).toHaveCount(0);
  await user.press("0");
  await page.locator("[data-shape=box]").click();
  await user.button("inner").click();
  await expect(page.locator("code:visible")).toHaveText("export const hidden = 1;");
});
