import { signal } from "@preact/signals";

/** The screen's pixels to one of the page's. It changes with the page's zoom, and from one monitor to another. */
export const pixelRatio = signal(devicePixelRatio);

function follow(): void {
  pixelRatio.value = devicePixelRatio;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", follow, { once: true });
}

follow();
