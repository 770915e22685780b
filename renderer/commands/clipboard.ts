import { dropFiles } from "../actions/clipboard/dropping.ts";
import { copySelection, pastePoint, pasteText } from "../actions/clipboard/pasting.ts";
import type { App } from "../state/app.ts";
import { placeOf } from "./focus.ts";

/** The browser's clipboard events need no permission, and come on every keyboard layout. */
export function listenForClipboard(app: App): void {
  const isForCanvas = (): boolean => {
    const place = placeOf(document.activeElement);
    return place === "canvas" || (place === "panel" && getSelection()?.isCollapsed !== false);
  };
  for (const type of ["copy", "cut"] as const) {
    document.addEventListener(type, (event) => {
      const text = app.active.value && isForCanvas() ? copySelection(app, app.active.value, type) : undefined;
      if (text === undefined) return;
      event.preventDefault();
      event.clipboardData?.setData("text/plain", text);
    });
  }
  document.addEventListener("paste", (event) => {
    const { view } = app;
    if (!view || !isForCanvas()) return;
    event.preventDefault();
    const [text, files] = [event.clipboardData?.getData("text/plain") ?? "", [...(event.clipboardData?.files ?? [])]];
    app.attempt(() => (files.length > 0 ? dropFiles(view, files, pastePoint(view)) : pasteText(view, text)));
  });
}
