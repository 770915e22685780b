import { IS_MAC, keyName } from "../controls/key-names.ts";
import type { Uses } from "../state/services.ts";
import { isKeptByTerminal } from "../terminal/keys.ts";
import { placeOf } from "./focus.ts";
import { COMMANDS } from "./registry.ts";

export function listenForKeys(app: Uses<"overlays" | "documents" | "commands">): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    const [name, place] = [keyName(event, IS_MAC), placeOf(event.target)];
    if (isKeptByTerminal(event)) return;
    const bound = COMMANDS.filter(({ keys, reach = "canvas", keysAreNative }) => {
      const reaches = reach === "window" || place === "canvas" || (reach === "diagram" && place === "panel");
      return reaches && !keysAreNative && keys?.includes(name);
    });
    if (bound.length === 0) return;
    // Even when the command cannot run, the browser must not reload, print or save the page.
    event.preventDefault();
    if (app.overlays.dialogs.value.length > 0 || app.overlays.menu.value) return;
    event.stopPropagation();
    // A label that is being typed counts before the command does.
    if (app.documents.activeView?.renaming.value) app.documents.activeView.focus();
    app.commands.runForKey(bound);
  };
  // On the document, so that a gesture, which listens on the window, hears keys first.
  document.addEventListener("keydown", onKeyDown, true);
}
