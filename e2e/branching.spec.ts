import { expect, shapesText, test } from "./support/test.ts";

const step = (label: string, at: number[], body: string) => ({
  label,
  in: "flow",
  at,
  code: `export default function (packet: Job) { ${body} }`,
});

test("a decision, a retry and an error route are drawn, set in Properties, and run", async ({ start }) => {
  const user = await start({
    "job.shapes": shapesText({
      app: {
        at: [0, 0, 176, 56],
        code: "export interface Job { size: number }\nexport function main() { for (const size of [1, 9]) JobWorkflow.Execute({ size }); }",
      },
      flow: { kind: "workflow", label: "JobWorkflow", at: [0, 80, 640, 320] },
      big: step("Big", [280, 48, 128, 56], 'console.log("trying", packet.size); throw new RangeError("too big");'),
      small: step("Small", [280, 232, 128, 56], 'console.log("small", packet.size);'),
      rescue: step("Rescue", [488, 144, 128, 56], 'console.log("rescued");'),
    }),
  });
  const field = (label: string) => user.page.getByLabel(label, { exact: true });
  await user.place("Decision", await user.within("JobWorkflow", 0.18, 0.55), "Is big");
  await user.write("Is big", "export function isBig(packet: Job) { return packet.size > 5; }");
  await user.connect("Is big", await user.within("Big"));
  await user.connect("Is big", await user.within("Small"));
  await user.connect("Big", await user.within("Rescue"));

  await user.click(await user.onConnector("Big", "Rescue"));
  await field("On error").click();
  await field("Error name").pressSequentially("RangeError");
  await user.select("Big");
  await field("Attempts").pressSequentially("x");
  await expect(user.page.getByText("Give a whole number from 1.")).toBeVisible();
  await field("Attempts").fill("2");

  await user.run();
  await expect(user.output).toContainText(/small 1\s+trying 9\s+trying 9\s+rescued/);
  const { connectors } = await user.diagram();
  expect(connectors.map(({ when, onError }) => when ?? onError).sort()).toEqual(["RangeError", false, true]);
});

test("an inner loop's count is set to start over in Properties", async ({ start }) => {
  const user = await start({
    "job.shapes": shapesText(
      {
        app: {
          at: [0, 0, 176, 56],
          code: "export interface Job { n: number }\nexport function main() { console.log(JobWorkflow.Execute({ n: 0 }).n, 'tries'); }",
        },
        flow: { kind: "workflow", label: "JobWorkflow", at: [0, 80, 720, 360] },
        page: { ...step("Page", [24, 64, 128, 56], ""), start: true },
        load: step("Load", [280, 64, 128, 56], "packet.n++;"),
        wait: step("Wait", [560, 64, 128, 56], ""),
        next: step("Next", [280, 264, 128, 56], ""),
      },
      [
        "page>load",
        { from: "load", to: "wait", max: 1 },
        "wait>load",
        "load>next",
        { from: "next", to: "page", max: 1 },
      ],
    ),
  });
  await user.click(await user.onConnector("Load", "Wait"));
  await user.button("Loop entry").click();
  await user.run();
  await expect(user.output).toContainText("4 tries");
});

test("conditions are typed on arrows, completed from the step's type, and chosen from the menu", async ({ start }) => {
  const user = await start({
    "job.shapes": shapesText(
      {
        app: {
          at: [0, 0, 176, 56],
          code: "export interface Job { size: number; note?: string }\nexport function main() { for (const size of [9, 0, 1]) JobWorkflow.Execute({ size }); }",
        },
        flow: { kind: "workflow", label: "JobWorkflow", at: [0, 80, 720, 360] },
        sort: step("Sort", [24, 160, 128, 56], 'packet.note = "sorted"; return packet.size > 5 ? "large" : "little";'),
        big: step("Big", [520, 56, 128, 56], 'console.log("big");'),
        none: step("None", [520, 160, 128, 56], 'console.log("none");'),
        small: step("Small", [520, 272, 128, 56], 'console.log("small");'),
      },
      ["sort>big", "sort>none", "sort>small"],
    ),
  });
  const { keyboard, mouse } = user.page;
  const marked = user.page.getByRole("listbox", { name: "Conditions" }).getByRole("option", { selected: true });
  const typeOn = async (target: string, text: string) => {
    const { x, y } = await user.onConnector("Sort", target);
    await mouse.dblclick(x, y);
    const field = user.page.getByLabel("Edit label or condition");
    await expect(field).toBeFocused();
    expect(Math.abs(Number((await field.boundingBox())?.y) - y), "it opens at the arrow").toBeLessThan(80);
    await keyboard.type(text);
  };
  await typeOn("Big", "la");
  await expect(marked).toContainText("large");
  await user.press("Enter");
  await typeOn("None", "packet.s");
  await expect(marked).toContainText("field");
  await user.press("Tab");
  await keyboard.type(" === 0 // empty");
  await user.press("Enter");
  expect((await user.diagram()).connectors).toMatchObject([
    { to: "big", when: "large" },
    { to: "none", if: "packet.size === 0", label: "empty" },
    { to: "small" },
  ]);
  await user.run();
  await expect(user.output).toContainText(/big\s+none\s+small/);

  await user.click(await user.onConnector("Sort", "Small"), { button: "right" });
  await expect(user.page.getByRole("menuitemcheckbox", { name: "Else" })).toBeChecked();
  await user.page.getByRole("menuitemcheckbox", { name: "When little" }).click();
  expect((await user.diagram()).connectors[2]).toMatchObject({ when: "little" });
  await user.select("Sort");
  await expect(user.page.getByRole("note", { name: "Packet fields" })).toHaveText("reads size writes note");
});
