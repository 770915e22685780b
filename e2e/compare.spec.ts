import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readStore } from "../common/diagram/testing/stores.ts";
import { writeDiagram } from "../common/format/write.ts";
import { mergeDiagrams } from "../common/merge/merge.ts";
import { THEMES } from "../common/picture/theme.ts";
import { repositoryIn } from "../main/testing/git.ts";
import { expect, sample, test } from "./support/test.ts";
import type { User } from "./support/user.ts";

const ORDERS = sample("order-pipeline");
const EDITED = ORDERS.replace(/ {2}decline:\n[\s\S]*?(?= {2}flow:\n)/, "")
  .replace("  - { from: charge, to: decline, onError: true }\n", "  - { from: ship, to: thank }\n")
  .replace(
    "connectors:",
    "  thank:\n    label: Thank\n    in: flow\n    at: [576, 224, 216, 80]\n    code: export function thank() {}\nconnectors:",
  )
  .replace("shipped, paid", "sent, paid")
  .replace("label: Back-order", "label: Wait");

/** Which of the comparison's colours are painted over the diagram. */
function coloursShown(user: User) {
  const inks = (["green", "orange", "red"] as const).map((name) => [name, THEMES.light.colours[name][1]] as const);
  return user.canvas
    .locator("canvas")
    .last()
    .evaluate((canvas: HTMLCanvasElement, wanted) => {
      const pixels = new Uint32Array(
        canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data.buffer ?? [],
      );
      const asPixel = (ink: string) => Number.parseInt(`ff${ink.slice(5)}${ink.slice(3, 5)}${ink.slice(1, 3)}`, 16);
      return wanted.filter(([, ink]) => pixels.includes(asPixel(ink))).map(([name]) => name);
    }, inks);
}

test("Compare colours and lists the changes since HEAD or a file, shows the code's diff, and follows edits", async ({
  start,
  folder,
}) => {
  const user = await start({ "app.shapes": EDITED, "bad.shapes": "nonsense" }, { files: ["app.shapes"] });
  const { page } = user;
  await user.box("Thank");
  await user.command("Compare with git HEAD");
  await expect(page.getByText("app.shapes is not in a git repository.")).toBeVisible();

  const git = repositoryIn(folder);
  await user.command("Compare with git HEAD");
  await expect(page.getByText("app.shapes has not been committed")).toBeVisible();
  await user.command("Compare with file");
  await user.chooseFile("bad.shapes");
  await expect(page.getByText("The version in bad.shapes cannot be read.")).toBeVisible();
  for (let n = 0; n < 3; n++) await page.getByRole("button", { name: "Dismiss" }).first().click();

  writeFileSync(join(folder, "old.txt"), ORDERS);
  git("update-index", "--add", "--cacheinfo", `100644,${git("hash-object", "-w", "old.txt").said.trim()},app.shapes`);
  git("commit", "-m", "Add");
  await user.command("Compare with git HEAD");
  const changes = page.getByRole("listbox", { name: "Changes" }).getByRole("option");
  const status = page.getByRole("status", { name: "Comparison" });
  await expect(status).toHaveText("7 changes since git HEAD");
  await expect(changes.first()).toHaveText('breakingRemoved the connector from "Charge" to "Decline"');
  await expect.poll(() => coloursShown(user)).toEqual(["green", "orange", "red"]);

  const diff = page.locator(".monaco-diff-editor");
  await changes.filter({ hasText: "Removed the export decline" }).click();
  await expect(diff.locator(".line-delete").filter({ hasText: /declined/ })).toBeVisible();
  await user.select("Ship");
  await expect(diff.locator(".line-delete").filter({ hasText: /shipped/ })).toBeVisible();
  await expect(diff.locator(".modified .view-line").filter({ hasText: /sent,/ })).toBeVisible();

  await user.select("Thank");
  await user.press("Delete");
  await expect(status).toHaveText("5 changes since git HEAD");
  await user.command("Compare with file");
  await user.chooseFile("app.shapes");
  await expect(status).toHaveText("3 changes since app.shapes");
  await user.button("Stop comparing").click();
  await expect(user.tab("Changes")).toHaveCount(0);
  await user.click(await user.at(20, 20));
  await expect.poll(() => coloursShown(user)).toEqual([]);
});

test("a merge's conflicts are settled from Problems, and then it runs", async ({ start, read }) => {
  const edit = (word: string) =>
    readStore(ORDERS.replace('"on back-order"', `"${word}"`).replace("label: Ship", `label: Ship ${word}`));
  const user = await start({
    "app.shapes": writeDiagram(mergeDiagrams(readStore(ORDERS), edit("later"), edit("never"))),
  });
  const problems = user.problems.getByRole("listitem");
  await expect(problems).toHaveCount(2);
  await problems.first().getByText("Back-order:2:1").click();
  await expect(user.editor).toContainText("<<<<<<<");
  await problems.first().getByRole("button", { name: "Take theirs" }).click();
  await expect(problems).toHaveCount(1);
  await user.button("Keep ours").click();
  await expect(problems).toHaveCount(0);
  await user.run();
  await expect(user.output).toContainText("sofa: never");
  await user.press("Mod+S");
  await expect.poll(() => read("app.shapes")).not.toMatch(/conflict/);
});
