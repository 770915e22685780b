import { expect, type Page } from "@playwright/test";
import { readDiagram } from "../../common/format/read.ts";
import type { Inspection } from "../../renderer/start/test-hooks.ts";

export interface Point {
  x: number;
  y: number;
}

/** What a person does with the app, through the mouse and the keyboard alone. */
export class User {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  async look(): Promise<Inspection> {
    await this.page.waitForFunction(() => globalThis.inspectDiagram?.());
    // A frame later, the canvas has the size and the camera that it will be drawn with.
    return this.page.evaluate(
      "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(inspectDiagram()))))",
    );
  }

  async diagram() {
    const { diagram } = readDiagram((await this.look()).text);
    if (!diagram) throw new Error("The app's diagram cannot be read back.");
    const shapes = [...diagram.shapes.values()];
    const label = (id) => diagram.shapes.get(id)?.label ?? id;
    return {
      shapes,
      settings: diagram.settings,
      connectors: [...diagram.connectors.values()],
      labels: shapes.map(({ id }) => label(id)).sort(),
      links: [...diagram.connectors.values()].map(({ from, to }) => `${label(from)}>${label(to)}`).sort(),
      named: (wanted: string) => shapes.find(({ id }) => label(id) === wanted),
      containerOf: (wanted: string) =>
        shapes.filter(({ id }) => label(id) === wanted).map((shape) => shape.in && label(shape.in)),
    };
  }

  async box(label: string) {
    await expect.poll(async () => (await this.look()).shapes.map((shape) => shape.label)).toContain(label);
    return (await this.look()).shapes.filter((shape) => shape.label === label)[0];
  }

  /** A point within a shape, as fractions of its size. */
  async within(label: string, across = 0.5, down = 0.5): Promise<Point> {
    const { x, y, width, height } = await this.box(label);
    return { x: x + width * across, y: y + height * down };
  }

  /** Where any shape can be grabbed: a container by its title. */
  async grip(label: string): Promise<Point> {
    const { x, y, width } = await this.box(label);
    return { x: x + width / 2, y: y + 16 * (await this.look()).zoom };
  }

  get canvas() {
    return this.page.getByRole("application").filter({ visible: true });
  }

  /** A point on the canvas, in pixels from its corner. */
  async at(x: number, y: number): Promise<Point> {
    const box = await this.canvas.last().boundingBox();
    return { x: (box?.x ?? 0) + x, y: (box?.y ?? 0) + y };
  }

  async onConnector(from: string, to: string): Promise<Point> {
    const [a, b] = [await this.box(from), await this.box(to)];
    const { line } = (await this.look()).connectors.filter(
      (connector) => connector.from === a.id && connector.to === b.id,
    )[0];
    const middle = Math.floor(line.length / 2);
    return { x: (line[middle - 1].x + line[middle].x) / 2, y: (line[middle - 1].y + line[middle].y) / 2 };
  }

  async click({ x, y }: Point, options?: Parameters<Page["mouse"]["click"]>[2]) {
    await this.page.mouse.click(x, y, options);
  }

  async select(label: string, ...more: string[]) {
    await this.click(await this.grip(label));
    await this.page.keyboard.down("Shift");
    for (const other of more) await this.click(await this.grip(other));
    await this.page.keyboard.up("Shift");
  }

  async hover({ x, y }: Point) {
    await this.page.mouse.move(x, y);
  }

  async drag(from: Point, to: Point, beforeRelease?: () => Promise<unknown>) {
    await this.hover(from);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await beforeRelease?.();
    await this.page.mouse.up();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key.replace("Mod", "ControlOrMeta"));
  }

  /** Types into the label editor that a new shape opens with. */
  async name(label: string) {
    await expect(this.page.getByLabel("Edit label")).toBeFocused();
    await this.page.keyboard.type(label);
    await this.press("Enter");
  }

  async place(tool: string, point: Point, label: string, beforeRelease?: () => Promise<unknown>) {
    const box = await this.page.getByRole("toolbar").getByRole("button", { name: tool, exact: true }).boundingBox();
    await this.drag({ x: (box?.x ?? 0) + 20, y: (box?.y ?? 0) + 20 }, point, beforeRelease);
    await this.name(label);
  }

  /** Drags from the port on a shape's right. */
  async connect(from: string, to: Point) {
    await this.hover(await this.grip(from));
    const edge = await this.within(from, 1, 0.5);
    await this.drag({ x: edge.x + 15, y: edge.y }, to);
  }

  get editor() {
    return this.page.locator(".editor-host .monaco-editor").filter({ visible: true });
  }

  async editCode(label: string) {
    await this.select(label);
    await this.press("Enter");
    await expect(this.page.locator(".editor-host .monaco-editor.focused")).toBeVisible();
  }

  /** Replaces a shape's code. It is pasted, because the editor closes the brackets that are typed. */
  async write(label: string, code: string) {
    await this.editCode(label);
    await this.copyText(code);
    await this.press("Mod+A", "Mod+V");
    await expect.poll(async () => (await this.diagram()).named(label)?.code).toBe(code);
  }

  async copyText(text: string) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  tab(name: string) {
    return this.page.locator(".tab").filter({ has: this.page.getByText(name, { exact: true }) });
  }

  async choose(text: string) {
    await expect(this.page.locator(".quick-pick input")).toBeFocused();
    await this.page.keyboard.type(text);
    await this.press("Enter");
    await expect(this.page.locator(".quick-pick input").and(this.page.getByLabel("Type a command"))).toHaveCount(0);
  }

  async command(title: string) {
    await this.press("F1");
    await this.choose(title);
  }

  async chooseFile(name: string) {
    await this.page.getByRole("dialog").getByLabel("File name").fill(name);
    await this.press("Enter");
  }

  async newDiagram() {
    await this.command("New diagram");
    await expect(this.canvas.and(this.page.getByLabel(/Untitled/))).toBeVisible();
  }

  /** The terminal's text and links, as a screen reader gets them. */
  get output() {
    return this.page.getByRole("log", { name: "Output" });
  }

  /** The rows that the terminal draws. */
  get terminal() {
    return this.page.locator(".terminal-screen .xterm-rows");
  }

  /** The middle of some text in the terminal, where it was last drawn. */
  async inTerminal(text: string): Promise<Point> {
    const row = this.terminal.locator("> div").filter({ hasText: text }).last();
    return row.evaluate((element, wanted) => {
      let offset = element.textContent.replaceAll("\u00a0", " ").indexOf(wanted) + Math.floor(wanted.length / 2);
      for (const { firstChild } of element.children) {
        if (offset < firstChild.length) {
          const range = new Range();
          range.setStart(firstChild, offset);
          range.setEnd(firstChild, offset + 1);
          const { x, y, width, height } = range.getBoundingClientRect();
          return { x: x + width / 2, y: y + height / 2 };
        }
        offset -= firstChild.length;
      }
    }, text);
  }

  async followLink(text: string) {
    const point = await this.inTerminal(text);
    await this.page.mouse.move(point.x, point.y, { steps: 2 });
    await expect(this.page.locator(".xterm-cursor-pointer")).toHaveCount(1);
    await this.click(point);
  }

  async focusTerminal() {
    await expect(this.status).toContainText(/Running|Debugging/);
    await this.press("Mod+6");
    await expect(this.page.getByLabel("Program input")).toBeFocused();
  }

  get status() {
    return this.page.getByRole("status", { name: "Program" });
  }

  get problems() {
    return this.page.getByRole("list", { name: "Problems" });
  }

  async run() {
    await this.button("Build and run").click();
  }
}
