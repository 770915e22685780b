import { keyName } from "../controls/key-names.ts";

export type TerminalAction = "copy" | "paste" | "find" | "selectAll" | "leave";

export interface TerminalKeyContext {
  readonly isMac: boolean;
  readonly hasSelection: boolean;
  /** A process is there to read keys. */
  readonly takesInput: boolean;
}

/** What a key does in a terminal, if it is not to be sent to the process. `leave` is left to the browser. */
export function actionOfKey(
  name: string,
  { isMac, hasSelection, takesInput }: TerminalKeyContext,
): TerminalAction | undefined {
  if (name === "Mod+Shift+C" || (name === "Mod+C" && (hasSelection || isMac))) return "copy";
  if (name === "Mod+V" || name === "Mod+Shift+V") return "paste";
  if (name === "Mod+F") return "find";
  if (name === "Mod+Shift+A" || (name === "Mod+A" && (isMac || !takesInput))) return "selectAll";
  return name === "Shift+Tab" || (name === "Tab" && !takesInput) ? "leave" : undefined;
}

/** The app's shortcuts come first, but for Ctrl+W and Ctrl+R: whoever types those at a prompt is editing a line. */
export function isKeptByTerminal(event: KeyboardEvent): boolean {
  const isTyping = event.target instanceof Element && event.target.closest(".takes-input") !== null;
  return isTyping && ["Mod+W", "Mod+R"].includes(keyName(event, false));
}
