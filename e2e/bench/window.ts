import { expect } from "../support/test.ts";
import type { Point, User } from "../support/user.ts";

export interface Located extends Point {
  width: number;
  height: number;
  zoom: number;
}

/** Where a shape is in the window, a frame from now. */
export function locate({ page }: User, id: string): Promise<Located> {
  return page.evaluate(
    (wanted) =>
      new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(globalThis.locateShape(wanted))))),
    id,
  );
}

/** Waits until the first check and the editor's loading are over, so that neither runs beside a measurement. */
export async function settled({ page }: User) {
  await expect(page.getByText("No problems.")).toBeVisible();
  await expect(page.locator(".editor-overflow")).toBeAttached();
  await page.waitForTimeout(500);
}

/** Goes to 100%, with a shape's corner near the canvas's own. */
export async function closeIn(user: User, id: string) {
  await user.page.getByTitle("Zoom to 100%").click();
  const [corner, { x, y }] = [await user.at(60, 60), await locate(user, id)];
  await user.hover(corner);
  await user.page.mouse.wheel(x - corner.x, y - corner.y);
  await expect.poll(async () => Math.round((await locate(user, id)).x - corner.x) + 0).toBeCloseTo(0);
}
