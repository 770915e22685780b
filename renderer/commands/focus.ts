/** What kind of place an event came from. Monaco takes input through a `div`, so it is known by its class. */
export function placeOf(target: EventTarget | null): "text" | "canvas" | "panel" {
  if (!(target instanceof Element)) return "panel";
  if (target.closest("input, textarea, [contenteditable], .monaco-editor, .selectable, dialog, .menu")) return "text";
  return target.closest(".canvas") ? "canvas" : "panel";
}
