import { mkdirSync, readdirSync, renameSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, shapesText, test } from "./support/test.ts";

const PRICE = "export function price() {\r\n  const net = 5;\r\n  return net;\r\n}\r\n";
const APP = { label: "App", at: [0, 0, 160, 64], code: "console.log(price());\n" };
const LINKED = { label: "Price", at: [240, 0, 160, 64], file: "src/price.ts" };

test("a file that is dragged in is edited, run, debugged and saved as the shape's code", async ({
  start,
  folder,
  read,
}) => {
  const user = await start(
    { "src/price.ts": PRICE, "work.shapes": shapesText({ app: APP }) },
    { folderToOpen: folder },
  );
  const { page } = user;
  await page.getByRole("treeitem", { name: "src" }).click();
  await page.getByRole("treeitem", { name: "price.ts" }).dragTo(user.canvas, { targetPosition: { x: 120, y: 90 } });
  await expect.poll(async () => (await user.diagram()).named("price")?.file).toBe("src/price.ts");
  await user.editCode("price");
  await expect(user.editor).toContainText("net = 5");
  await user.press("Mod+Home", "ArrowDown", "End", "ArrowLeft", "0", "ArrowDown", "F9", "F6");
  await expect(page.getByText("Paused at price:3")).toBeVisible();
  await user.press("F6");
  await expect(user.status).toHaveText("Exited with status 0");
  expect(read("src/price.ts")).toBe(PRICE);
  await user.press("Mod+S");
  await expect(user.tab("work.shapes")).not.toContainText("unsaved");
  expect(read("src/price.ts")).toBe(PRICE.replace("5", "50"));
  expect(read("work.shapes")).not.toContain("net");

  mkdirSync(join(folder, "docs"));
  await user.command("Save as");
  await user.chooseFile("docs/moved.shapes");
  await expect(user.tab("moved.shapes")).toBeVisible();
  expect(read("docs/moved.shapes")).toContain('file: "../src/price.ts"');
  await user.select("price");
  await user.press("Mod+Z", "Mod+S");
  await expect.poll(() => read("src/price.ts")).toBe(PRICE);
});

test("outside changes show at once, never replace an edit, and a moved file is found", async ({
  start,
  folder,
  read,
}) => {
  const user = await start({ "src/price.ts": PRICE, "work.shapes": shapesText({ app: APP, price: LINKED }) });
  const path = join(folder, "src/price.ts");
  await user.editCode("Price");
  writeFileSync(path, "export const price = () => 6;\n");
  await expect(user.editor).toContainText("=> 6");
  await expect(user.tab("work.shapes")).not.toContainText("unsaved");

  await user.press("Mod+End", "1");
  writeFileSync(path, "export const price = () => 7;\n");
  await expect(user.page.getByText("src/price.ts has changed on disk, and you have unsaved edits.")).toBeVisible();
  await user.press("Mod+S");
  await user.button("Overwrite").click();
  await expect.poll(() => read("src/price.ts")).toBe("export const price = () => 6;\n1");

  await user.editCode("Price");
  await user.press("Mod+End", "2");
  renameSync(join(folder, "src"), join(folder, "lib"));
  await user.tab("Problems").click();
  await user.button("Link to lib/price.ts").click();
  await expect(user.editor).toContainText("12");
  await user.press("Mod+S");
  await expect.poll(() => read("lib/price.ts")).toBe("export const price = () => 6;\n12");
});

test("code moves out and back in, and a copy keeps its link in another folder", async ({ start, read }) => {
  const own = { ...LINKED, file: undefined, code: "export const price = () => 1;\n" };
  const user = await start({ "sub/other.shapes": shapesText({ app: APP }), "work.shapes": shapesText({ own }) });
  await user.select("Price");
  await user.command("Move code to a file");
  await user.chooseFile("price.ts");
  await expect.poll(async () => (await user.diagram()).named("Price")?.file).toBe("price.ts");
  expect(read("price.ts")).toBe(own.code);
  await user.select("Price");
  await user.press("Mod+C");
  await user.tab("other.shapes").click();
  await user.select("App");
  await user.press("Mod+V");
  await expect.poll(async () => (await user.diagram()).named("Price")?.file).toBe("../price.ts");
  await user.command("Move code into the diagram");
  await expect.poll(async () => (await user.diagram()).named("Price")?.code).toBe(own.code);
});

test("killing the app while it saves a diagram and its linked files loses nothing", async ({ start, folder, read }) => {
  const bulk = `// ${"x".repeat(96)}\n`.repeat(3000);
  const shapes = {
    a: { label: "A", at: [0, 0, 160, 64], file: "a.ts" },
    b: { label: "B", at: [240, 0, 160, 64], file: "b.ts" },
  };
  let user = await start({ "a.ts": bulk, "b.ts": bulk, "work.shapes": shapesText(shapes) });
  let text = bulk;
  // A save shows as a second file beside the one that it replaces. The kill follows the first sight of one.
  for (const [round, victim] of ["b.ts.", "work.shapes."].entries()) {
    for (const label of ["A", "B"]) {
      await user.editCode(label);
      await user.press("Mod+End", String(round));
    }
    await user.select("A");
    let killed: Promise<void> | undefined;
    const watcher = watch(folder, (_, name) => {
      if (name?.startsWith(victim)) killed ??= user.killHost();
    });
    await user.press("ArrowDown", "Mod+S").catch(() => undefined);
    await expect.poll(() => killed !== undefined).toBe(true);
    await killed;
    watcher.close();
    for (const name of ["a.ts", "b.ts"]) expect([text, text + round].includes(read(name))).toBe(true);
    text += round;

    await user.end();
    // The kill may come too late to stop the save.
    const wasCut = readdirSync(join(folder, ".home/recovery")).some((name) => name.endsWith(".json"));
    user = await start({}, { files: wasCut ? [] : ["work.shapes"] });
    if (wasCut) {
      await user.button("Recover").click();
      await expect(user.tab("work.shapes").filter({ hasText: "unsaved" })).toBeVisible();
      await expect(user.tab("work.shapes")).toHaveCount(1);
      await user.press("Mod+S");
      await expect(user.tab("work.shapes")).not.toContainText("unsaved");
    }
    for (const name of ["a.ts", "b.ts"]) expect(read(name) === text).toBe(true);
    expect(read("work.shapes")).toContain(`at: [0, ${8 * (round + 1)}, 160, 64]`);
  }
});
