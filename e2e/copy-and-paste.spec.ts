import { expect, sample, shapesText, test } from "./support/test.ts";

const step = (name: string, x: number) => ({
  label: name,
  in: "flow",
  at: [x, 56, 128, 64],
  code: `export function ${name.toLowerCase()}(packet: Trail) { packet.text += "${name}"; }\n`,
});
const CHAIN = shapesText(
  {
    app: {
      label: "App",
      at: [0, 0, 160, 64],
      code: 'console.log("trail", TrailWorkflow.Execute({ text: "" }).text);\n',
    },
    trail: { label: "Trail", at: [200, 0, 160, 64], code: "export interface Trail { text: string }\n" },
    flow: { kind: "workflow", label: "TrailWorkflow", at: [0, 104, 576, 240] },
    a: step("A", 24),
    b: step("B", 224),
    c: step("C", 424),
  },
  ["a>b", "b>c"],
);

test("the speak receptor, pasted into the semantic server, answers its requests", async ({ start }) => {
  const files = { "server.shapes": sample("semantic-server"), "speak.shapes": sample("speak-receptor") };
  const user = await start(files, { env: { PATH: "" } });
  const { shapes } = await user.diagram();
  const [type, receptor] = ["speak-type", "speak-receptor"].map((id) =>
    String(shapes.find((shape) => shape.id === id)?.label),
  );
  await user.select(type, receptor);
  await user.press("Mod+C");
  await user.tab("server.shapes").click();
  await user.click(await user.grip("receptors"));
  await user.press("Mod+V");
  await expect.poll(async () => (await user.diagram()).containerOf(receptor)).toEqual(["receptors"]);
  await user.run();
  const url = await user.output.getByRole("link").first().getAttribute("href");
  const response = await fetch(new URL("/ST_Speak?text=Hello+World", String(url)));
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining("ST_Speak")]);
  await expect(user.output).toContainText("Speaking: Hello World");
});

test("only the copied step comes to another diagram, which is offered the type that it needs", async ({ start }) => {
  const user = await start({ "chain.shapes": CHAIN });
  await user.select("B");
  await user.press("Mod+C");
  expect(await user.page.evaluate("navigator.clipboard.readText()")).toMatch(/^shapewright: 1/);
  await user.newDiagram();
  await user.hover(await user.at(300, 200));
  await user.press("Mod+V");
  await expect(user.page.getByText('The pasted code needs "Trail"')).toBeVisible();
  const pasted = await user.diagram();
  expect([pasted.labels, pasted.links]).toEqual([["B"], []]);
  expect(pasted.named("B")).toMatchObject({ id: expect.not.stringMatching(/^b$/), code: step("B", 0).code });

  await user.button("Bring it along").click();
  await expect.poll(async () => (await user.diagram()).labels).toEqual(["B", "Trail"]);
  await expect(user.page.getByText("No problems.")).toBeVisible();

  await user.copyText("export function pasted() {}\n");
  await user.click(await user.at(500, 60));
  await user.press("Mod+V");
  await expect.poll(async () => (await user.diagram()).named("pasted")?.code).toBe("export function pasted() {}\n");
});

test("a member pasted outside its assembly leaves it, and a duplicate is offered a new name", async ({ start }) => {
  const user = await start({
    "lib.shapes": shapesText({
      lib: { kind: "assembly", at: [0, 0, 320, 200] },
      one: { label: "One", in: "lib", at: [24, 48, 160, 64], code: "export const one = 1;\nconsole.log({ one });\n" },
    }),
  });
  await user.select("One");
  await user.press("Mod+C");
  await user.hover(await user.within("lib", 0.5, 1.6));
  await user.press("Mod+V");
  await expect.poll(async () => (await user.diagram()).containerOf("One").sort()).toEqual(["lib", undefined]);

  await user.press("Mod+D");
  await expect(user.page.getByText('"one" is already exported here.')).toBeVisible();
  await user.button("Rename in the copy").click();
  await expect
    .poll(async () => (await user.look()).text)
    .toContain("export const one2 = 1;\n      console.log({ one: one2 });");
  await user.run();
  await expect(user.output).toContainText("{ one: 1 }\n{ one: 1 }\nExited");
});

test("cut and paste keeps a program working", async ({ start }) => {
  const user = await start({ "chain.shapes": CHAIN });
  await user.select("B");
  await user.press("Mod+X");
  expect((await user.diagram()).links).toEqual(["A>C"]);
  await user.hover(await user.within("TrailWorkflow", 0.5, 0.75));
  await user.press("Mod+V");
  await expect.poll(async () => (await user.diagram()).links).toEqual(["A>B", "B>C"]);
  await user.run();
  await expect(user.output).toContainText("trail ABC");
});

test("an assembly extracted to a file still builds, and a diagram imports as a group", async ({ start, read }) => {
  const user = await start(
    {
      "app.shapes": shapesText(
        {
          app: { at: [0, 0, 120, 56], code: "console.log(twice());" },
          lib: { kind: "assembly", at: [180, 0, 200, 140] },
          twice: { in: "lib", at: [24, 48, 120, 56], code: "export const twice = () => 2 * base;" },
          core: { kind: "assembly", at: [440, 0, 200, 140] },
          base: { in: "core", at: [24, 48, 120, 56], code: "export const base = 21;" },
        },
        ["app>twice", "twice>core"],
      ),
      "chain.shapes": CHAIN,
    },
    { files: ["app.shapes"] },
  );
  await user.select("lib");
  await user.command("Extract to file");
  await user.chooseFile("lib.shapes");
  await expect.poll(async () => (await user.diagram()).named("lib")?.source).toBe("lib.shapes");
  expect(read("lib.shapes")).toContain("2 * base");
  await user.command("Import diagram as a group");
  await user.chooseFile("chain.shapes");
  await expect.poll(async () => (await user.diagram()).containerOf("App")).toEqual(["chain"]);
  await user.run();
  await expect(user.output).toContainText("42");
  await expect(user.output).toContainText("trail ABC");
});
