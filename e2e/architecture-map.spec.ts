import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/test.ts";

test("a project is mapped, explored, and held to its map as its files change", async ({ start, folder, read }) => {
  const files = {
    "package.json": "{}",
    "src/main.ts": 'import { total } from "./billing/total.ts";\nconsole.log(total);',
    "src/billing/total.ts": 'import { tax } from "./tax.ts";\nexport const total = 40 + tax;',
    "src/billing/tax.ts": "export const tax = 2;",
    "src/mail/send.ts": "export {};",
  };
  const user = await start(files, { files: [], folderToOpen: folder });
  const { page } = user;
  await page.getByRole("button", { name: "Map this project" }).click();
  await user.click(await user.onConnector("main.ts", "billing"));
  await expect(page.getByRole("tree", { name: "Imports" })).toContainText("src/billing/total.tsline 1");

  writeFileSync(join(folder, "src/mail/send.ts"), '\nimport "../billing/tax.ts";');
  await user.tab("Problems").click();
  await expect(page.getByText("src/mail/send.ts:2:")).toBeVisible();
  await page.getByRole("button", { name: 'Draw an arrow to "billing"' }).click();
  await expect(page.getByText("src/mail/send.ts:2:")).toBeHidden();
  await user.press("ControlOrMeta+s");
  await expect.poll(() => read("map.shapes")).toContain("{ from: mail, to: billing }");

  await user.click(await user.within("billing", 0.5, 0.8), { clickCount: 2 });
  await expect(user.tab("Files of billing")).toBeVisible();
  await user.click(await user.within("tax.ts", 0.5, 0.8), { clickCount: 2 });
  await expect(page.getByRole("textbox", { name: "Text of tax.ts" })).toBeFocused();
});
