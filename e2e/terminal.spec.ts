import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, shapesText, test } from "./support/test.ts";

const program = (code: string) => ({ "order.shapes": shapesText({ a: { label: "Take order", code } }) });

const ORDER = String.raw`import { emitKeypressEvents } from "node:readline";
const { stdin, stdout } = process;
emitKeypressEvents(stdin);
stdin.setRawMode(true);
const untilEnter = (onKey: (name: string, text: string) => void) =>
  new Promise<void>((done) => {
    stdin.on("keypress", (text, { name }) => {
      if (name !== "return") return onKey(name, text);
      stdin.removeAllListeners("keypress");
      done();
    });
  });

const sizes = ["small", "medium", "large"];
let chosen = 0;
const menu = () => sizes.map((size, n) => (n === chosen ? "> " : "  ") + size + "\n").join("");
stdout.write(menu());
await untilEnter((name) => {
  chosen += name === "down" ? 1 : -1;
  stdout.write("\x1b[3A" + menu());
});

let secret = "";
stdout.write("\x1b[3A\x1b[JPassword: ");
await untilEnter((_, text) => (secret += text));

const bar = (done: number) => "\r\x1b[32m" + "#".repeat(done) + "\x1b[0m" + ".".repeat(10 - done) + " " + done * 10 + "%";
stdout.write("\n" + bar(4));
await untilEnter(() => {});
console.log(bar(10) + "\n" + sizes[chosen] + " for " + secret.length + " letters");
stdin.pause();
`;

test("a menu, a password and a coloured progress bar are answered with real keys", async ({ start }) => {
  const user = await start(program(ORDER));
  await user.press("F5");
  await expect(user.terminal).toContainText("> small");
  await expect(user.page.locator(".terminal-title")).toHaveText("order.shapes");
  await user.click(await user.inTerminal("medium"));
  await user.press("ArrowDown", "ArrowDown", "ArrowUp");
  await expect(user.terminal).toContainText("> medium");
  await user.press("Enter");
  await expect(user.terminal).toContainText("Password:");
  await user.page.keyboard.type("swordfish\n");
  await expect(user.terminal).toContainText("####...... 40%");
  await expect(user.terminal.getByText("####")).toHaveCSS("color", "rgb(23, 122, 62)");
  await user.press("Enter");
  await expect(user.output).toHaveText("Password:\n########## 100%\nmedium for 9 letters\nExited with status 0");

  await user.button("Switch between light and dark").click();
  await expect(user.terminal.getByText("##########")).toHaveCSS("color", "rgb(98, 207, 140)");
  await user.page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  expect(await user.page.evaluate("axe.run('.output-panel').then(({ violations }) => violations)")).toEqual([]);
});

for (const on of ["pty", "pipes"]) {
  test(`on ${on}, lines are edited and pasted, and Ctrl+D, Ctrl+C, F5 and Stop work`, async ({ start }) => {
    const code = `console.log("tty", process.stdin.isTTY === true);
      let all = "";
      for await (const part of process.stdin) all += part;
      console.log(JSON.stringify(all));
      setInterval(() => {}, 1000);`;
    const user = await start(program(code), { env: { SHAPEWRIGHT_TERMINAL: on } });
    await user.run();
    await expect(user.output).toContainText(`tty ${on === "pty"}`);
    await user.focusTerminal();
    await user.page.keyboard.type("Adx");
    await user.press("Backspace", "a", "Enter", "z", "Control+w");
    await user.copyText("one\ntwo\n");
    await user.press("Mod+V");
    await expect(user.output).toContainText("Ada\none\ntwo");
    await user.press("Control+d");
    await expect(user.output).toContainText(String.raw`"Ada\none\ntwo\n"`);
    await user.press("Control+c");
    await expect(user.status).toHaveText("Ended by SIGINT");

    await user.press("F5");
    await expect(user.output).toHaveText(`tty ${on === "pty"}`);
    await user.press("Shift+F5");
    await expect(user.output).toHaveText(`tty ${on === "pty"}\nStopped`);
  });
}

test("a program has the panel's size from its first line, and follows it", async ({ start }) => {
  const user = await start(
    program(`const tell = () => console.log("size", String(process.stdout.getWindowSize()));
      tell();
      process.stdout.on("resize", tell);
      setInterval(() => {}, 1000);`),
  );
  const rows = () => user.terminal.locator("> div").count();
  await user.run();
  await expect(user.output).toContainText("size");
  const before = await rows();
  await expect(user.output).toHaveText(new RegExp(`^size \\d+,${before}\\s*$`));
  await user.tab("Output").dblclick();
  await expect.poll(rows).toBeGreaterThan(before);
  await expect(user.output).toContainText(`,${await rows()}`);
});

test("output is searched and copied, its links are reached by keyboard, and it is cleared", async ({ start }) => {
  const user = await start(
    program('for (let n = 0; n < 100; n++) console.log(n % 40 ? "hay" : "needle" + n);\nthrow new Error("漢字");'),
  );
  const { page } = user;
  await user.run();
  await expect(user.output).toContainText("Exited with status 1");
  await user.click(await user.inTerminal("Exited"));
  await user.press("Mod+F");
  await expect(page.getByRole("textbox", { name: "Find in output" })).toBeFocused();
  await page.keyboard.type("needle");
  await expect(page.getByRole("status", { name: "Matches" })).toHaveText("1 of 3");
  await user.press("Enter");
  await expect(user.terminal).toContainText("needle40");
  await user.press("Escape", "Mod+C");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe("needle");

  await user.press("Shift+Tab");
  await expect(user.output.getByRole("button", { name: "Take order:2:7" })).toBeFocused();
  await user.press("Enter");
  await expect(page.getByTestId("cursor")).toHaveText("Ln 2, Col 7");
  await user.button("Clear output").click();
  await expect(page.getByText("the program's output appears here")).toBeVisible();
});
