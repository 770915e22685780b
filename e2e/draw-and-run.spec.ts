import { readdirSync } from "node:fs";
import { expect, sample, shapesText, test } from "./support/test.ts";

test("a program drawn on an empty canvas runs, and a click on a problem lands on its line", async ({
  start,
  folder,
}) => {
  const user = await start({}, { size: { width: 1920, height: 1080 } });
  const { page } = user;
  await user.button("New diagram").click();
  await user.place("Code", await user.at(130, 100), "App");
  await user.place("Assembly", await user.at(500, 220), "maths");
  await user.place("Workflow", await user.within("maths", 0.5, 0.55), "SumWorkflow", async () => {
    expect((await user.look()).highlighted).toBe((await user.box("maths")).id);
  });
  await user.place("Step", await user.within("SumWorkflow", 0.4, 0.5), "Add one");
  const first = await user.within("Add one");
  await user.connect("Add one", { x: first.x + 260, y: first.y });
  await user.press("Enter");
  await user.name("Double it");
  await user.connect("Double it", { x: first.x + 260, y: first.y + 150 });
  await user.choose("Describe");
  await user.place("Code", await user.at(130, 400), "Sum");
  await user.drag(await user.grip("Sum"), await user.within("maths", 0.2, 0.97));
  await user.connect("App", await user.grip("maths"));

  const drawn = await user.diagram();
  expect(drawn.links).toEqual(["Add one>Double it", "App>maths", "Double it>Describe"]);
  expect([drawn.containerOf("Sum"), drawn.containerOf("Describe")]).toEqual([["maths"], ["SumWorkflow"]]);
  expect(drawn.named("Add one")?.code).toBe("export function addOne(packet: Sum) {\n  \n}\n");

  const bodies = {
    "Add one": "packet.n += 1;",
    "Double it": "packet.n *= 2;",
    Describe: 'packet.text = "got " + packet.n;',
  };
  for (const [label, body] of Object.entries(bodies)) {
    await user.editCode(label);
    await page.keyboard.type(body);
  }
  await user.write("Sum", "export interface Sum { n: number; text?: string }\n");
  await user.write("App", "console.log(SumWorkflow.Execute({ n: 20 }).text);\n");
  await user.run();
  await expect(user.output).toContainText("got 42");
  await expect(user.status).toHaveText("Exited with status 0");
  expect(readdirSync(folder)).toEqual([".home"]);

  await user.select("SumWorkflow");
  await expect(user.editor).toContainText(/addOne\(packet\);.*doubleIt\(packet\);.*describe\(packet\);/);

  await user.write("Double it", 'export function doubleIt(packet: Sum) {\n  packet.n *= 2;\n  packet.n = "two";\n}\n');
  await user.select("App");
  await user.press("F5");
  await expect(user.status).toHaveText("Build failed: 1 error");
  await user.problems.getByText("Double it:3:3").click();
  await expect(page.getByTestId("code-title")).toHaveText("Double it");
  await expect(page.getByTestId("cursor")).toHaveText("Ln 3, Col 3");
  await expect(user.editor.locator(".squiggly-error")).toHaveCount(1);
  expect((await user.look()).selected).toEqual([(await user.box("Double it")).id]);
});

test("a first start shows the samples, one click from running", async ({ start }) => {
  const user = await start();
  await user.button("Run hello").click();
  await expect(user.output).toContainText("Hello, World!");
});

test("a server's address is a link, and Stop frees its port", async ({ start }) => {
  const user = await start({ "server.shapes": sample("simple-server") });
  await user.run();
  const url = String(await user.output.getByRole("link").getAttribute("href"));
  expect((await fetch(url)).status).toBe(200);
  await user.button("Stop").click();
  await expect(user.status).toHaveText("Stopped");
  await expect(fetch(url)).rejects.toThrow();
});

test("a program reads the keyboard, and the place of its error is a link", async ({ start }) => {
  const code =
    'import { once } from "node:events";\nconst [line] = await once(process.stdin, "data");\nthrow new Error("no " + line);\n';
  const user = await start({ "ask.shapes": shapesText({ a: { label: "Ask me", code } }) });
  await user.run();
  await user.focusTerminal();
  await user.page.keyboard.type("thanks");
  await user.press("Enter");
  await expect(user.output).toContainText("Error: no thanks");
  await expect(user.status).toHaveText("Exited with status 1");
  await user.followLink("Ask me:3:7");
  await expect(user.page.getByTestId("cursor")).toHaveText("Ln 3, Col 7");
});

test("the window takes input during an endless flood, which Stop ends", async ({ start }) => {
  const user = await start({
    "flood.shapes": shapesText({ a: { code: 'for (let n = 0; ; n++) console.log("line", n);' } }),
  });
  await user.run();
  await expect(user.output).toContainText("Earlier output has been dropped.");
  await user.select("a");
  await user.press("F2");
  await user.name("Flood");
  await user.button("Stop").click();
  await expect(user.status).toHaveText("Stopped");
  expect((await user.diagram()).labels).toEqual(["Flood"]);
});

test("quitting ends the program and what it started", async ({ start }) => {
  const server =
    'require("http").createServer((_, r) => r.end()).listen(0, "127.0.0.1", function () { console.log("http://127.0.0.1:" + this.address().port) })';
  const code = `import { spawn } from "node:child_process";\nspawn(process.execPath, ["-e", ${JSON.stringify(server)}], { stdio: "inherit", env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } });\nwhile (true) {}\n`;
  const user = await start({ "tree.shapes": shapesText({ a: { code } }) });
  await user.run();
  const url = String(await user.output.getByRole("link").getAttribute("href"));
  expect((await fetch(url)).status).toBe(200);
  await user.end();
  await expect
    .poll(() =>
      fetch(url).then(
        () => "answers",
        () => "gone",
      ),
    )
    .toBe("gone");
});
