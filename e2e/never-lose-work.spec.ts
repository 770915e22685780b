import { mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readDiagram } from "../common/format/read.ts";
import { ELECTRON } from "./support/launch.ts";
import { expect, shapesText, test } from "./support/test.ts";

const one = (label: string) => shapesText({ a: { label, at: [0, 0, 160, 64], code: "" } });

function recoveries(folder: string) {
  const place = join(folder, ".home/recovery");
  return readdirSync(place)
    .filter((name) => name.endsWith(".json"))
    .map((name) => readFileSync(join(place, name), "utf8"))
    .join();
}

test("unsaved edits outlive a killed host", async ({ start, folder, read }) => {
  const user = await start({ "work.shapes": one("First") });
  await user.write("First", "// precious\n");
  await expect.poll(() => recoveries(folder)).toContain("precious");
  await user.killHost();
  if (!ELECTRON) {
    await expect(user.page.getByRole("alert").filter({ hasText: "connection" })).toBeVisible();
    const [download] = await Promise.all([
      user.page.waitForEvent("download"),
      user.button("Download work.shapes").click(),
    ]);
    expect(readFileSync(await download.path(), "utf8")).toContain("precious");
  }
  expect(read("work.shapes")).toBe(one("First"));

  const again = await start();
  await again.button("Recover").click();
  await expect(again.tab("work.shapes").filter({ hasText: "unsaved" })).toBeVisible();
  await expect(again.tab("work.shapes")).toHaveCount(1);
  await again.press("Mod+S");
  await expect.poll(() => read("work.shapes")).toContain("precious");
  await expect.poll(() => recoveries(folder)).toBe("");
});

test("the file is whole at every moment of a save, and when the host is killed in one", async ({
  start,
  folder,
  read,
}) => {
  const bulk = { kind: "file", label: "bulk.txt", at: [200, 0, 160, 64], code: `${"x".repeat(99)}\n`.repeat(30_000) };
  const user = await start({ "big.shapes": shapesText({ a: { at: [0, 0, 160, 64] }, bulk }) });
  const expectWhole = () =>
    expect(readDiagram(read("big.shapes")).diagram?.shapes.get("bulk")?.code?.length).toBe(bulk.code.length);
  await user.select("a");
  await user.press("ArrowDown", "Mod+S");
  await expect(user.tab("big.shapes")).not.toContainText("unsaved");
  await user.press("ArrowDown");
  await expect.poll(() => recoveries(folder)).toContain("[0, 16, 160, 64]");

  // A save shows as a second file beside the diagram. The kill follows the first sight of one.
  let killed: Promise<void> | undefined;
  const watcher = watch(folder, (_, name) => {
    if (name?.startsWith("big.shapes.")) killed ??= user.killHost();
  });
  await user.press("Mod+S").catch(() => undefined);
  await expect.poll(() => killed !== undefined).toBe(true);
  await killed;
  watcher.close();
  expectWhole();

  const again = await start();
  await again.button("Recover").click();
  await expect.poll(async () => (await again.diagram()).named("a")?.at).toEqual([0, 16, 160, 64]);
});

test("a file that changes on disk reloads, or asks, and a failed save keeps the edits", async ({
  start,
  folder,
  read,
}) => {
  const user = await start({ "work.shapes": one("First") });
  const path = join(folder, "work.shapes");
  await user.box("First");
  writeFileSync(path, one("Second"));
  await user.select("Second");
  await user.press("F2");
  await user.name("Mine");
  writeFileSync(path, one("Third"));
  await expect(user.button("Reload from disk")).toBeVisible();
  await user.press("Mod+S");
  await expect(user.page.getByRole("dialog")).toContainText("has changed on disk");
  await user.button("Cancel").click();
  expect([read("work.shapes"), (await user.diagram()).labels]).toEqual([one("Third"), ["Mine"]]);

  rmSync(path);
  mkdirSync(path);
  await user.press("Mod+S");
  await expect(user.page.getByRole("dialog")).toContainText(/was not saved.*it is a folder/);
  await user.button("Cancel").click();
  await user.command("Close");
  await expect(user.page.getByRole("dialog")).toContainText("Save your changes to work.shapes?");
  await user.button("Cancel").click();
  expect((await user.diagram()).labels).toEqual(["Mine"]);
});

test("open files, their split and their cameras come back at the next start", async ({ start, read }) => {
  const user = await start({ "left.shapes": one("Left"), "right.shapes": one("Right") });
  await user.command("Split to the right");
  await expect(user.canvas).toHaveCount(2);
  await user.select("Right");
  await user.press("=");
  await expect.poll(() => read(".home/preferences.json")).toContain('"zoom": 1.25');
  await user.end();

  const again = await start();
  await expect(again.canvas).toHaveCount(2);
  await again.tab("right.shapes").click();
  expect((await again.look()).zoom).toBe(1.25);
  await again.command("Reset layout");
  await expect(again.canvas).toHaveCount(1);
});
