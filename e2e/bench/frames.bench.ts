import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { expect, test } from "../support/test.ts";
import { type Point, User } from "../support/user.ts";
import { modulesDiagram } from "./diagrams.ts";
import { median, percentile, report } from "./measure.ts";
import { matchCamera, showInKonva } from "./plain-konva.ts";
import { closeIn, locate, settled } from "./window.ts";

/** An assembly of 50 near the middle. */
const DRAGGED = "lib101";
/** A mouse reports 125 times a second, whether or not the window keeps up. */
const MOUSE = { events: 250, everyMs: 8 };
/** Konva goes the same way in fewer steps, one a frame. */
const KONVA_STEPS = 8;

interface Gesture {
  isDrag?: boolean;
  /** The mouse event for one of `steps` steps. */
  event(from: Point, step: number, steps: number): object;
}

const pan = (x: number, y: number): Gesture => ({
  event: (from, _, steps) => ({ type: "mouseWheel", ...from, deltaX: x / steps, deltaY: y / steps }),
});
const zoom = (by: number): Gesture => ({
  event: (from, _, steps) => ({
    type: "mouseWheel",
    ...from,
    deltaX: 0,
    deltaY: (-100 * Math.log(by)) / steps,
    modifiers: 2,
  }),
});
const drag = (x: number, y: number): Gesture => ({
  isDrag: true,
  event: (from, step, steps) => ({
    type: "mouseMoved",
    x: from.x + (x * (step + 1)) / steps,
    y: from.y + (y * (step + 1)) / steps,
    button: "left",
    buttons: 1,
  }),
});

const nextFrame = (page: Page) => page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");

/** The time from each animation frame to the next, while `work` goes on. */
async function framesDuring(page: Page, work: () => Promise<unknown>): Promise<number[]> {
  await page.evaluate(() => {
    const times = [];
    globalThis.frameTimes = times;
    const tick = (now) => times.push(now) && globalThis.frameTimes === times && requestAnimationFrame(tick);
    requestAnimationFrame(tick);
  });
  await work();
  const times: number[] = await page.evaluate(() => {
    const times = globalThis.frameTimes;
    globalThis.frameTimes = undefined;
    return times;
  });
  return times.slice(1).map((time, index) => time - times[index]);
}

async function perform(page: Page, gesture: Gesture, from: Point, isPaced: boolean) {
  const session = await page.context().newCDPSession(page);
  const steps = isPaced ? MOUSE.events : KONVA_STEPS;
  await page.mouse.move(from.x, from.y);
  if (gesture.isDrag) await page.mouse.down();
  const frames = await framesDuring(page, async () => {
    const sent = [];
    for (let step = 0; step < steps; step++) {
      sent.push(session.send("Input.dispatchMouseEvent", gesture.event(from, step, steps) as never));
      await (isPaced ? sleep(MOUSE.everyMs) : sent.at(-1)?.then(() => nextFrame(page)));
    }
    await Promise.all(sent);
    await nextFrame(page);
  });
  if (gesture.isDrag) await page.mouse.up();
  return frames;
}

for (const [where, gestures] of [
  ["at 100%", { Pan: pan(2000, 1000), "Zoom out to 20%": zoom(0.2), "Drag a container of 50": drag(300, 250) }],
  ["zoomed to fit", { Pan: pan(250, 125), "Zoom in fivefold": zoom(5), "Drag a container of 50": drag(200, 150) }],
] as const) {
  for (const [name, gesture] of Object.entries<Gesture>(gestures))
    test(`${name} ${where}`, async ({ start }) => {
      const text = modulesDiagram(10_000);
      const user = await start({ "a.shapes": text });
      await settled(user);
      const plain = await user.page.context().newPage();
      const empty = percentile(await framesDuring(plain, () => sleep(2000)), 0.95);
      await showInKonva(plain, text, await user.canvas.boundingBox());

      await user.page.bringToFront();
      if (where === "at 100%") await closeIn(user, DRAGGED);
      else await user.button("Zoom to fit").click();
      const before = await locate(user, DRAGGED);
      const from = { x: before.x + 300 * before.zoom, y: before.y + 24 * before.zoom };
      await sleep(500);
      const ours = await perform(user.page, gesture, from, true);
      const after = await locate(user, DRAGGED);

      await plain.bringToFront();
      await matchCamera(plain, DRAGGED, before);
      const theirs = await perform(plain, gesture, from, false);
      const expected = await locate(new User(plain), DRAGGED);
      // The app snaps, and Konva rounds the pointer.
      expect(
        Math.hypot(after.x - expected.x, after.y - expected.y),
        JSON.stringify({ name, before, after, expected }),
      ).toBeLessThan(10);
      expect(after.zoom / expected.zoom).toBeCloseTo(1, 1);
      expect(after).not.toEqual(before);

      const work = `${name}, 10,000 shapes ${where}`;
      report({
        work: `${work}: 95th percentile frame`,
        ours: percentile(ours, 0.95),
        baseline: empty,
        against: "an empty frame",
        atMost: 1.5,
      });
      // Only the frames in which it drew: between two steps it can be idle.
      const konvaFrame = median(theirs.toSorted((a, b) => b - a).slice(0, KONVA_STEPS - 1));
      report({
        work: `${work}: median frame`,
        ours: median(ours),
        baseline: konvaFrame,
        against: "plain Konva",
        timesFaster: 20,
      });
    });
}
