import { distance, type Point } from "../../../common/geometry/box.ts";

const DRAG_PIXELS = 4;

export interface DragHandlers {
  drag(event: PointerEvent): void;
  /** The pointer came up after a drag. */
  drop(event: PointerEvent): void;
  click?(event: PointerEvent): void;
  /** Escape, or the system took the pointer. */
  cancel(): void;
}

export function pixelOf({ clientX, clientY }: MouseEvent): Point {
  return { x: clientX, y: clientY };
}

/** Follows the pointer from a press until it ends in a click, a drop or a cancel. */
export function track(press: PointerEvent, tracker: DragHandlers): void {
  const done = new AbortController();
  const options = { signal: done.signal, capture: true };
  let dragging = false;
  const cancel = (): void => {
    done.abort();
    tracker.cancel();
  };
  const onMove = (event: PointerEvent): void => {
    dragging ||= distance(pixelOf(press), pixelOf(event)) >= DRAG_PIXELS;
    if (dragging) tracker.drag(event);
  };
  const onUp = (event: PointerEvent): void => {
    done.abort();
    if (dragging) tracker.drop(event);
    else tracker.click?.(event);
  };
  // While a button is down no key may edit the diagram under the gesture.
  const onKey = (event: KeyboardEvent): void => {
    event.stopImmediatePropagation();
    if (event.key === "Escape") cancel();
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onUp, options);
  addEventListener("pointercancel", cancel, options);
  addEventListener("keydown", onKey, options);
}
