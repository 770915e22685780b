import { expect, shapesText, test } from "./support/test.ts";
import type { Point, User } from "./support/user.ts";

const SHAPES = {
  one: { label: "One", at: [0, 0, 128, 64] },
  two: { label: "Two", at: [400, 160, 128, 64] },
  three: { label: "Three", at: [400, 0, 128, 64] },
};

const saved = async (user: User) => (await user.diagram()).connectors[0];
const shown = async (user: User) => (await user.look()).connectors[0];

/** Turns a point of the diagram into one of the window, and back. */
async function rulerOf(user: User) {
  const [corner, { zoom }] = [await user.box("One"), await user.look()];
  const back = ({ x, y }: Point) => [Math.round((x - corner.x) / zoom) + 0, Math.round((y - corner.y) / zoom) + 0];
  return {
    at: (x: number, y: number) => ({ x: corner.x + x * zoom, y: corner.y + y * zoom }),
    line: async () => (await shown(user)).line.map(back),
    label: async () => back((await shown(user)).labelPoint),
  };
}

test("a line is bent by a stretch and by a bend, follows its shapes, and is reset", async ({ start }) => {
  const user = await start({ "a.shapes": shapesText(SHAPES, ["one>three"]) });
  const { at, line } = await rulerOf(user);
  const straight = [
    [128, 32],
    [400, 32],
  ];
  expect(await line()).toEqual(straight);

  await user.drag(at(264, 32), at(264, 112));
  expect(await line()).toEqual([
    [64, 64],
    [64, 112],
    [464, 112],
    [464, 64],
  ]);
  expect(await saved(user)).toMatchObject({
    fromSide: "bottom",
    toSide: "bottom",
    via: [
      [64, 112],
      [464, 112],
    ],
  });

  await user.drag(at(64, 112), at(24, 136));
  const bent = [
    [24, 64],
    [24, 136],
    [464, 136],
    [464, 64],
  ];
  expect(await line()).toEqual(bent);

  await user.drag(await user.within("Three"), at(424, 32));
  expect((await line()).slice(2)).toEqual([
    [424, 136],
    [424, 64],
  ]);
  await user.press("Mod+Z");
  expect(await line()).toEqual(bent);

  await user.click(at(264, 136));
  await user.button("Reset line").click();
  expect(await line()).toEqual(straight);
  expect(await saved(user)).toEqual({ id: "one->three", from: "one", to: "three" });
});

test("an end is dragged to a side, and a label along its line", async ({ start }) => {
  const user = await start({ "a.shapes": shapesText(SHAPES, [{ from: "one", to: "two", label: "later" }]) });
  const { at, line, label } = await rulerOf(user);
  await user.click((await shown(user)).labelPoint);
  await user.drag((await shown(user)).line[0], at(126, 32));
  await user.drag((await shown(user)).line.at(-1), at(464, 230));
  expect(await saved(user)).toMatchObject({ from: "one", to: "two", fromSide: "right", toSide: "bottom" });
  expect(await line()).toEqual([
    [128, 32],
    [264, 32],
    [264, 244],
    [464, 244],
    [464, 224],
  ]);

  await user.drag((await shown(user)).labelPoint, at(270, 180));
  expect((await saved(user)).labelAt).toBeCloseTo(0.5, 2);
  expect(await label()).toEqual([264, 180]);

  await user.drag((await shown(user)).line.at(-1), await user.within("Three"));
  expect([(await saved(user)).to, (await saved(user)).toSide]).toEqual(["three", undefined]);
  await user.press("Shift+R");
  expect(await line()).toEqual([
    [128, 32],
    [400, 32],
  ]);
});

test("a straight connector gains a bend where it is pulled, and loses it when that is put back", async ({ start }) => {
  const user = await start({ "a.shapes": shapesText(SHAPES, [{ from: "one", to: "three", route: "straight" }]) });
  const { at } = await rulerOf(user);
  await user.drag(at(200, 32), at(240, 120));
  expect((await saved(user)).via).toEqual([[240, 120]]);
  await user.drag(at(240, 120), at(240, 32));
  expect((await saved(user)).via).toBeUndefined();
});
