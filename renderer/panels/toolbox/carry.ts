import type { Gesture } from "../../canvas/gestures/gesture.ts";
import { track } from "../../canvas/gestures/track.ts";
import { inputOf } from "../../canvas/pointer.ts";
import { type CanvasView, canvasOf } from "../../canvas/view.ts";
import type { Uses } from "../../state/services.ts";

/** Carries something new to whichever canvas it is dropped on. `onClick` is for a press that never became a drag. */
export function carry(
  app: Uses<"documents">,
  press: PointerEvent,
  gestureOn: (view: CanvasView) => Gesture,
  { onDrag, onClick }: { onDrag?(): void; onClick?(): void },
): void {
  let over: { view: CanvasView; gesture: Gesture } | undefined;
  const leave = (): void => {
    if (over) over.view.hints.value = {};
  };
  const end = (): void => {
    leave();
    document.body.classList.remove("carrying");
  };
  track(press, {
    drag(event): void {
      onDrag?.();
      document.body.classList.add("carrying");
      const under = document.elementFromPoint(event.clientX, event.clientY);
      const view = canvasOf(
        [...app.documents.views.values()].find(({ element }) => element.parentElement?.contains(under)),
      );
      if (view !== over?.view) {
        leave();
        over = view && { view, gesture: gestureOn(view) };
      }
      over?.gesture.move(inputOf(over.view, event));
    },
    drop(event): void {
      over?.gesture.finish(inputOf(over.view, event));
      end();
    },
    click: onClick,
    cancel: end,
  });
}
