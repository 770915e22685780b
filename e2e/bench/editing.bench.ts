import { join } from "node:path";
import { expect, test } from "../support/test.ts";
import type { User } from "../support/user.ts";
import { modulesDiagram, PER_ASSEMBLY } from "./diagrams.ts";
import { alternate, report } from "./measure.ts";
import { closeIn, locate, settled } from "./window.ts";

const ROUNDS = 7;
/** Long enough for what an edit puts off, such as the minimap, to be counted with it. */
const AFTERMATH_MS = 450;

/** The processor time of the window's thread for an action and its aftermath. Waiting for a frame would hide a difference. */
async function costOf({ page }: User, action: () => Promise<unknown>) {
  await page.bringToFront();
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () =>
    1000 *
    Number((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value);
  const before = await busy();
  await action();
  await page.waitForTimeout(AFTERMATH_MS);
  const cost = (await busy()) - before;
  await session.detach();
  return cost;
}

test("a keystroke, a selection and an undo", async ({ start, folder }) => {
  const sides: { user: User; first: number }[] = [];
  for (const [count, first] of [
    [10_000, 5050],
    [100, 50],
  ]) {
    const name = `${count}.shapes`;
    const user = await start(
      { [name]: modulesDiagram(count) },
      { env: { SHAPEWRIGHT_HOME: join(folder, `home${count}`) } },
    );
    await settled(user);
    await closeIn(user, `lib${first / PER_ASSEMBLY}`);
    sides.push({ user, first });
  }
  type Side = (typeof sides)[number];
  const compare = async (work: string, measure: (side: Side, round: number) => Promise<number>) => {
    const [ours, baseline] = await alternate(ROUNDS, ...sides.map((side) => (round: number) => measure(side, round)));
    report({ work: `${work} at 10,000 shapes`, ours, baseline, against: "at 100", atMost: 2 });
  };
  const gripOf = async (user: User, n: number) => {
    const { x, y } = await locate(user, `s${n}`);
    return { x: x + 80, y: y + 16 };
  };

  await compare("A selection", async ({ user, first }, round) => {
    const n = first + 10 + (round % 2);
    const grip = await gripOf(user, n);
    const cost = await costOf(user, () => user.click(grip));
    await expect(user.page.getByTestId("code-title")).toHaveText(`Price ${n}`);
    return cost;
  });

  for (const [edit, key] of [
    ["a move", "ArrowDown"],
    ["a deletion", "Delete"],
  ]) {
    await compare(`Undoing ${edit}`, async ({ user, first }) => {
      const id = `s${first}`;
      await user.click(await gripOf(user, first));
      const before = await locate(user, id);
      await user.press(key);
      expect(await locate(user, id)).not.toEqual(before);
      await user.page.waitForTimeout(AFTERMATH_MS);
      const cost = await costOf(user, () => user.press("Mod+Z"));
      expect(await locate(user, id)).toEqual(before);
      return cost;
    });
  }

  for (const { user, first } of sides) {
    await user.click(await gripOf(user, first));
    await user.press("Enter");
    await expect(user.page.locator(".editor-host .monaco-editor.focused")).toBeVisible();
    await user.press("Mod+End");
    await user.page.keyboard.type("// ");
    await user.page.waitForTimeout(AFTERMATH_MS);
  }
  await compare("A keystroke", ({ user }) => costOf(user, () => user.press("7")));
  for (const { user } of sides) await expect(user.editor).toContainText("7".repeat(ROUNDS));
});
