import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, sample, shapesText, test } from "./support/test.ts";

const PAIR = shapesText(
  {
    flow: { kind: "workflow", label: "Flow", packet: "object", at: [0, 0, 560, 240] },
    a: { label: "A", in: "flow", at: [24, 56, 128, 64], code: "export function a() {}\n" },
    b: { label: "B", in: "flow", at: [400, 56, 128, 64], code: "export function b() {}\n" },
  },
  ["a>b"],
);

test("undo brings back a split connector, redo is still unsaved, and Save As leaves the first file alone", async ({
  start,
  read,
}) => {
  const user = await start({ "pair.shapes": PAIR });
  const tab = user.tab("pair.shapes");
  await user.place("Step", await user.onConnector("A", "B"), "Between");
  expect((await user.diagram()).links).toEqual(["A>Between", "Between>B"]);
  await user.press("Mod+Z", "Mod+Z");
  expect(await user.diagram()).toMatchObject({ links: ["A>B"], labels: ["A", "B", "Flow"] });
  await expect(tab).not.toContainText("unsaved");
  await user.press("Mod+Shift+Z", "Mod+Shift+Z");
  await expect(tab).toContainText("unsaved");

  await user.press("Mod+Shift+S");
  await user.chooseFile("second");
  await expect(user.tab("second.shapes")).not.toContainText("unsaved");
  await user.select("Between");
  await user.press("Delete");
  expect((await user.diagram()).links).toEqual(["A>B"]);
  expect(read("second.shapes")).toContain("Between");
  await user.press("Mod+S");
  await expect.poll(() => read("second.shapes")).not.toContain("Between");
  expect(read("pair.shapes")).toBe(PAIR);
});

test("each shape keeps its own code, and the editor keeps its own keys", async ({ start, read }) => {
  const user = await start({ "pair.shapes": PAIR });
  const b = await user.grip("B");
  await user.editCode("A");
  await user.page.keyboard.type("// mine\n");
  await user.click(b);
  await user.press("Mod+S");
  await expect.poll(() => read("pair.shapes")).toContain("code: |\n      // mine\n      export function a() {}\n");
  expect(read("pair.shapes")).toContain("code: |\n      export function b() {}\n");

  await user.editCode("B");
  await user.press("Mod+Z", "Mod+Z");
  expect((await user.diagram()).named("B")?.code).toBe("export function b() {}\n");
  const before = await user.look();
  await user.press("Space", "Delete", "Shift+End", "Mod+C");
  expect((await user.diagram()).named("B")?.code).toBe(" xport function b() {}\n");
  expect(await user.page.evaluate("navigator.clipboard.readText()")).toBe("xport function b() {}");
  expect((await user.look()).shapes).toEqual(before.shapes);

  await user.select("A");
  await user.press("Delete");
  expect((await user.diagram()).labels).toEqual(["B", "Flow"]);
  // Playwright's keyboard has one layout, so this is the key event that a Russian one sends for Ctrl+Z.
  const session = await user.page.context().newCDPSession(user.page);
  for (const type of ["rawKeyDown", "keyUp"] as const)
    await session.send("Input.dispatchKeyEvent", {
      type,
      key: "я",
      code: "KeyZ",
      modifiers: 2,
      windowsVirtualKeyCode: 90,
    });
  expect((await user.diagram()).labels).toEqual(["A", "B", "Flow"]);
});

test("code is coloured and its brackets are closed in a window that is never idle", async ({ start }) => {
  const user = await start({
    "busy.shapes": shapesText({
      ts: { label: "Script", at: [0, 0, 160, 80], code: "const a = [1];\nconst b = a;\n" },
      py: { label: "Snake", language: "python", at: [240, 0, 160, 80], code: "import os\nb = os.environ\n" },
    }),
  });
  await user.page.evaluate("window.requestIdleCallback = () => 0");
  for (const [label, keyword] of [
    ["Script", "const"],
    ["Snake", "import"],
  ] as const) {
    const before = (await user.diagram()).named(label)?.code;
    await user.editCode(label);
    await expect(user.editor.getByText(keyword, { exact: true }).first()).toBeVisible();
    // An edit further up leaves the lines below it to be coloured again.
    await user.press("Mod+Home", "Enter", "Mod+End");
    await user.page.keyboard.type('b["');
    expect((await user.diagram()).named(label)?.code).toBe(`\n${before}b[""]`);
  }
});

test("shapes are selected, grouped, resized, re-connected, collapsed, searched and exported", async ({
  start,
  read,
  folder,
}) => {
  const user = await start({ "pair.shapes": PAIR });
  await user.drag(await user.within("Flow", 0.02, 0.9), await user.within("B"));
  expect([...(await user.look()).selected].sort()).toEqual(["a", "b"]);
  await user.press("Mod+G");
  expect((await user.diagram()).containerOf("A")).toEqual(["Group 1"]);
  await user.press("Mod+Z");

  await user.select("A");
  const corner = await user.within("A", 1, 1);
  await user.drag(corner, { x: corner.x + 32, y: corner.y + 24 });
  await user.press("ArrowRight");
  expect((await user.diagram()).named("A")?.at).toEqual([32, 56, 160, 88]);

  await user.click(await user.onConnector("A", "B"));
  await user.press("r", "F2");
  await user.name("back");
  expect((await user.diagram()).connectors).toMatchObject([{ from: "b", to: "a", label: "back" }]);

  await user.select("Flow");
  await user.press("e");
  expect((await user.look()).shapes).toHaveLength(1);
  await user.press("Mod+Enter");
  await expect(user.page.getByRole("navigation", { name: "Breadcrumb" })).toContainText("Flow");
  await user.press("Shift+L");
  await expect.poll(async () => (await user.box("B")).x < (await user.box("A")).x).toBe(true);

  await user.press("Mod+Shift+F");
  await user.page.getByLabel("Search for").fill("() {}");
  await user.page.getByLabel("Replace with").fill("() { return; }");
  await user.button("Replace all").click();
  expect((await user.diagram()).named("B")?.code).toBe("export function b() { return; }\n");

  for (const format of ["SVG", "PNG"]) {
    await user.command(`Export ${format}`);
    await user.chooseFile("picture");
    await expect(user.page.getByText(`picture.${format.toLowerCase()}`)).toBeVisible();
  }
  expect(read("picture.svg")).toContain(">back<");
  expect(readFileSync(join(folder, "picture.png")).subarray(1, 4).toString()).toBe("PNG");
});

test("a program is built with the keyboard alone", async ({ start }) => {
  const user = await start();
  const type = async (code: string) => {
    await user.press("Enter");
    await expect(user.page.locator(".editor-host .monaco-editor.focused")).toBeVisible();
    await user.page.keyboard.type(code);
    await user.press("Mod+1");
  };
  await user.newDiagram();
  await user.press("a");
  await user.name("lib");
  await user.press("c");
  await user.name("Answer");
  await type("export const answer = 42;");
  await user.press("Escape", "Escape", "c");
  await user.name("App");
  await type("console.log(answer + 1);");
  await user.press("l");
  await user.choose("lib");
  await expect.poll(async () => (await user.diagram()).links).toEqual(["App>lib"]);
  await user.press("n");
  await expect(user.page.getByLabel("Edit label")).toBeFocused();
  await user.page.keyboard.type("Escape keeps a note");
  await user.press("Escape");
  expect((await user.diagram()).labels).toContain("Escape keeps a note");
  await user.press("F5");
  await expect(user.output).toContainText("43");
});

test("the panels pass an axe check in both themes", async ({ start }) => {
  const user = await start({ "server.shapes": sample("server-workflow").replace("createServer(", "createServr(") });
  await user.page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const violations = () =>
    user.page.evaluate(
      "axe.run().then(({ violations }) => violations.map(({ id, nodes }) => [id, ...nodes.map(({ html }) => html)]))",
    );
  await user.problems.getByRole("button").first().click();
  await expect(user.editor).toContainText("createServr");
  expect(await violations()).toEqual([]);
  await user.button("Switch between light and dark").click();
  expect(await violations()).toEqual([]);
  await user.tab("Welcome").click();
  await user.tab("Search").click();
  expect(await violations()).toEqual([]);
  await user.button("Manual").click();
  expect(await violations()).toEqual([]);
  await user.press("F1");
  expect(await violations()).toEqual([]);
});
