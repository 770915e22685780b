import { EditError } from "../diagram/store.ts";
import { excessSize } from "./read-limits.ts";

/** What was on the clipboard, as it was copied, and whether it is `.shapes` text. It throws an `EditError`. */
export function readClipboard(raw: string): { text: string; isDiagram: boolean } {
  const excess = excessSize(raw);
  if (excess) throw new EditError(`The clipboard holds too much to paste. ${excess.message}`);
  // Windows' clipboard changes line endings.
  const text = raw.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  return { text, isDiagram: /^shapewright:/m.test(text) };
}
