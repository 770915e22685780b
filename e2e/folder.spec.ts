import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/test.ts";

test("a folder's files are edited with a diagram's care: saving, outside changes and recovery", async ({
  start,
  folder,
  read,
}) => {
  execFileSync("git", ["init", "-q"], { cwd: folder });
  const files = { ".gitignore": ".home\n", "src/notes.txt": "\ufeffone\r\n" };
  const user = await start(files, { files: [], folderToOpen: folder });
  const { page } = user;
  const lines = page.locator(".view-lines:visible");
  await page.getByRole("treeitem", { name: "src" }).click();
  await page.getByRole("treeitem", { name: "notes.txt untracked" }).click();
  await expect(page.getByRole("textbox", { name: "Text of notes.txt" })).toBeFocused();
  await user.press("ControlOrMeta+End", "2", "Enter", "ControlOrMeta+s");
  await expect.poll(() => read("src/notes.txt")).toBe("\ufeffone\r\n2\r\n");

  writeFileSync(join(folder, "src/notes.txt"), "theirs\r\n");
  await expect(lines).toHaveText("theirs");
  await user.press("ControlOrMeta+End", "3");
  await expect
    .poll(() => readdirSync(join(folder, ".home/recovery")).filter((name) => name.endsWith(".json")))
    .toHaveLength(1);
  await user.end("SIGKILL");
  writeFileSync(join(folder, "src/notes.txt"), "theirs again\r\n");

  const next = await start({}, { files: [] });
  await next.button("Recover").click();
  await expect(next.page.getByText("The file has changed on disk, and you have unsaved edits.")).toBeVisible();
  await next.press("ControlOrMeta+s");
  await next.button("Overwrite").click();
  await expect.poll(() => read("src/notes.txt")).toBe("theirs\r\n3");
  await next.press("ControlOrMeta+p");
  await next.choose("gitign");
  await expect(next.tab(".gitignore")).toBeVisible();
});
