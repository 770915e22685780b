import { signal } from "@preact/signals";

const LOOK_AGAIN_MS = 500;

/** The screen's pixels to one of the page's. It changes with the page's zoom, and from one monitor to another. */
export const pixelRatio = signal(devicePixelRatio);

function follow(): void {
  pixelRatio.value = devicePixelRatio;
}

addEventListener("resize", follow);
// A change that leaves the window's size alone does not always fire an event, even for a media query.
setInterval(follow, LOOK_AGAIN_MS);
