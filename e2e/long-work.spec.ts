import { expect, shapesText, test } from "./support/test.ts";

test("a search that would never end leaves the window usable, and can be cancelled", async ({ start }) => {
  const user = await start({ "a.shapes": shapesText({ one: { at: [0, 0, 176, 80], code: `// ${"a".repeat(60)}!` } }) });
  await user.press("Mod+Shift+F");
  await user.button("Regular expression").click();
  await user.page.getByLabel("Search for").fill("(a+)+$");
  await expect(user.page.getByRole("progressbar", { name: "Searching" })).toBeVisible();
  await user.select("one");
  await expect(user.page.getByTestId("code-title")).toHaveText("one");
  await user.button("Cancel").click();
  await expect(user.page.getByText("Searching was cancelled.")).toBeVisible();
  await user.page.getByLabel("Search for").fill("(a");
  await expect(user.page.getByText(/Invalid regular expression/)).toBeVisible();
  await user.page.getByLabel("Search for").fill("a+!");
  await expect(user.page.getByText("1 found")).toBeVisible();
});

test("the canvas is usable without the editor or the layout engine, and a cancelled layout changes nothing", async ({
  start,
}) => {
  const shapes = { one: { at: [400, 300, 176, 80] }, two: { at: [0, 0, 176, 80] } };
  const user = await start({ "a.shapes": shapesText(shapes, ["one>two"]) }, { files: [] });
  const slow = /\/(monaco|editor\.api|elk-api)-[^/]*\.js$/;
  let release = () => {};
  const arrived = new Promise<void>((resolve) => {
    release = resolve;
  });
  await user.page.route(slow, (route) => arrived.then(() => route.continue()));
  await user.page.reload();
  await expect(user.tab("Toolbox")).toBeVisible();
  await user.press("Mod+O");
  await user.chooseFile("a.shapes");
  await user.select("one");
  const before = await user.look();
  expect(before.selected).toEqual(["one"]);

  await user.press("Shift+L");
  await expect(user.page.getByRole("progressbar", { name: "Laying out shapes" })).toBeVisible();
  await user.button("Cancel").click();
  await expect(user.page.getByRole("progressbar")).toHaveCount(0);
  release();
  await expect(user.editor).toBeVisible();
  expect((await user.look()).text).toBe(before.text);

  await user.select("one");
  await user.press("Shift+L");
  await expect.poll(async () => (await user.box("one")).x < (await user.box("two")).x).toBe(true);
});
