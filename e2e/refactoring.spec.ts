import { expect, shapesText, test } from "./support/test.ts";

const step = (x: number, label: string, use: string, given: string[], into: string) => ({
  kind: "function",
  label,
  in: "flow",
  at: [x, 56, 176, 80],
  use,
  with: given,
  into,
});

test("a missing field is added, steps are extracted, and one is turned into code", async ({ start }) => {
  const code = `export interface Job {\n  path: string;\n  name?: string;\n  loud?: string;\n}
const { loud, ...rest } = JobWorkflow.Execute({ path: "a/notes.txt" });
console.log(loud, Object.values(rest).at(-1));\n`;
  const user = await start({
    "job.shapes": shapesText(
      {
        app: { label: "App", at: [0, -120, 176, 80], code },
        flow: { kind: "workflow", label: "JobWorkflow", at: [0, 0, 688, 168] },
        a: step(24, "Name", "node:path#basename", ["packet.path"], "name"),
        b: step(256, "Raise", "packet.name.toUpperCase", [], "loud"),
        c: step(488, "Measure", "Number", ["packet.loud.length"], "size"),
      },
      ["a>b", "b>c"],
    ),
  });
  await user.tab("Problems").click();
  await user.button("Add size?: number to Job").click();
  await expect.poll(async () => (await user.diagram()).named("App").code).toContain("  size?: number;\n}");

  await user.select("Name", "Raise");
  await user.command("Extract to workflow");
  await user.choose("Shout");
  await expect
    .poll(async () => (await user.diagram()).links)
    .toEqual(["Keep results>Measure", "Name>Raise", "Shout>Keep results"]);
  expect((await user.diagram()).containerOf("Raise")).toEqual(["ShoutWorkflow"]);

  await user.select("Name");
  await user.button("Turn into code").click();
  await expect(user.editor).toContainText("return basename(packet.path);");
  await user.run();
  await expect(user.output).toContainText("NOTES.TXT 9");
});
