import { expect, shapesText, test } from "./support/test.ts";

test("a diagram that is begun in a project is led into it, and imports from it", async ({ start, folder }) => {
  const user = await start(
    { "package.json": "{}", "src/stock.ts": "export const stockLevel = async () => 7;\nexport const shelves = 2;" },
    { folderToOpen: folder },
  );
  const offer = user.page.getByText("This project has no diagram yet");
  await expect(offer).toBeVisible();
  await user.newDiagram();
  await expect(offer).toBeHidden();
  await user.place("Code", await user.at(200, 150), "App");
  await user.write("App", 'import "./src/stock.ts";\nexport function main() {\n  console.log(shelves * await 1);\n}\n');
  await user.button("Save it…").click();
  await user.chooseFile("app.shapes");
  await user.button("Import from ./src/stock.ts").click();
  await expect(user.problems).not.toContainText("shelves");
  await user.button("Make the function async").click();
  await user.editCode("App");
  await user.press("Mod+End");
  await user.page.keyboard.insertText("const level = await stockLe");
  await user.press("Control+Space");
  await expect(user.page.locator(".suggest-widget")).toContainText("./src/stock.ts");
  await user.press("Enter");
  await user.page.keyboard.insertText("(); console.log(level);");
  await user.press("F5");
  await expect(user.output).toContainText(/7\s*2/);
  await user.editCode("App");
  await user.press("Mod+End", "Enter");
  await user.page.keyboard.insertText('import "./src');
  await user.page.keyboard.type("/");
  await expect(user.page.locator(".suggest-widget.visible .monaco-list-row")).toHaveText([/stock/]);
});

test("a method from the toolbox gets room for its form, and F5 asks only once for an empty packet", async ({
  start,
}) => {
  const code = `export const db = new (class {
  /** Runs a statement. */
  query(sql: string) { return "ran " + sql; }
})();
export interface Job { rows?: string }`;
  const user = await start({
    "a.shapes": shapesText({
      store: { label: "Store", code, at: [0, 0, 200, 80] },
      flow: { kind: "workflow", label: "JobWorkflow", at: [0, 120, 560, 200] },
      begin: { label: "Begin", in: "flow", code: "export function begin(packet: Job) {}", at: [30, 70, 160, 72] },
    }),
  });
  const form = user.page.locator(".properties");
  const codeHeight = async () => (await user.page.locator(".code-panel").boundingBox())?.height;
  await user.select("Begin");
  const usual = await codeHeight();
  await user.press("/");
  await user.page.keyboard.type("db.query");
  await expect(user.page.locator(".toolbox-about")).toContainText("Runs a statement.");
  await user.press("Enter");
  await user.name("Ask");
  await form.getByLabel("sql", { exact: true }).fill("select 1");
  await expect(form.getByLabel("Result into", { exact: true })).toBeInViewport();
  await form.getByLabel("Result into", { exact: true }).fill("rows");
  await expect.poll(codeHeight).toBeLessThan(100);
  await user.select("Begin");
  await expect.poll(codeHeight).toBe(usual);
  await user.select("Ask");
  await user.tab("a.shapes").dblclick();
  await user.select("Begin");
  await user.tab("a.shapes").dblclick();
  await expect.poll(codeHeight).toBe(usual);

  await user.press("F5");
  await user.button("Run").click();
  await expect(user.status).toContainText("Exited with status 0");
  await user.select("Ask");
  await form.getByLabel("sql", { exact: true }).fill("select 2");
  await user.press("F5");
  await expect(user.page.getByRole("region", { name: "Recorded packet" })).toContainText("ran select 2");
  await expect(user.status).toContainText("Exited with status 0");
  await user.tab("Output").click();
  await user.button("Run a workflow that nothing calls…").click();
  await expect(user.button("Write main")).toBeVisible();
});

test("steps from the toolbox follow each other, from a schedule that was typed in words", async ({ start }) => {
  const nightly = { kind: "trigger", label: "Nightly", cron: "daily at 2:30", at: [0, 0, 192, 80] };
  const user = await start({ "a.shapes": shapesText({ nightly }) });
  await user.button("Use 30 2 * * *").click();
  await user.button("Put it in a new workflow").click();
  await user.name("Tidy");
  await user.select("Nightly");
  for (const [typed, label] of [
    ["decision", "Is due"],
    ["approval", "Ask"],
  ]) {
    await user.press("/");
    await user.page.keyboard.type(typed);
    await user.press("Enter");
    await user.name(label);
  }
  await user.button("Step").click();
  await user.name("Sweep");
  const { links, named, containerOf } = await user.diagram();
  expect(links).toEqual(["Ask>Sweep", "Is due>Ask", "Nightly>Is due"]);
  expect(named("Nightly")).toMatchObject({ cron: "30 2 * * *" });
  expect(containerOf("Sweep")).toEqual(["Tidy"]);
});
