import { dropFiles } from "../actions/clipboard/dropping.ts";
import { copySelection, pastePoint, pasteText } from "../actions/clipboard/pasting.ts";
import type { FileAccess, Uses } from "../state/services.ts";
import { placeOf } from "./focus.ts";

/** The browser's clipboard events need no permission, and come on every keyboard layout. */
export function listenForClipboard(app: Uses<FileAccess>): void {
  const isForCanvas = (): boolean => {
    const place = placeOf(document.activeElement);
    return place === "canvas" || (place === "panel" && getSelection()?.isCollapsed !== false);
  };
  for (const type of ["copy", "cut"] as const) {
    document.addEventListener(type, (event) => {
      const text =
        app.documents.active.value && isForCanvas() ? copySelection(app, app.documents.active.value, type) : undefined;
      if (text === undefined) return;
      event.preventDefault();
      event.clipboardData?.setData("text/plain", text);
    });
  }
  document.addEventListener("paste", (event) => {
    const view = app.documents.activeView;
    if (!view || !isForCanvas()) return;
    event.preventDefault();
    const [text, files] = [event.clipboardData?.getData("text/plain") ?? "", [...(event.clipboardData?.files ?? [])]];
    app.overlays.attempt(() =>
      files.length > 0 ? dropFiles(app, view, files, pastePoint(view)) : pasteText(app, view, text),
    );
  });
}
