import type { OutputChunk } from "../../../common/protocol/run.ts";

/** How the lines start that Node prints about its inspector. No option silences them. */
const OPENINGS = [
  "Debugger listening on ws://",
  "Debugger ending on ws://",
  "For help, see: https://nodejs.org/",
  "Debugger attached.",
  "Waiting for the debugger to disconnect...",
];
const OPENING = `(?:${OPENINGS.map((text) => text.replaceAll(".", "\\.")).join("|")})\\S*`;
const NOTICE = new RegExp(`${OPENING}\\r?\\n`, "g");
const UNFINISHED_NOTICE = new RegExp(`${OPENING}\\r?$`);
const LONGEST_NOTICE = 120;
/** How long text that may be the start of a notice waits for the rest. */
const PATIENCE_MS = 250;

/** Where the text ends in what could become a notice, or else its length. */
function startOfUnfinished(text: string): number {
  const from = Math.max(0, text.length - LONGEST_NOTICE);
  const begun = text.slice(from).search(UNFINISHED_NOTICE);
  if (begun >= 0) return from + begun;
  for (let at = from; at < text.length; at++) {
    if (OPENINGS.some((opening) => opening.startsWith(text.slice(at)))) return at;
  }
  return text.length;
}

/** Takes Node's notices about its inspector out of a program's output, wherever the reads cut them. */
export class NoticeFilter {
  private readonly pass: (chunk: OutputChunk) => void;
  private kept: OutputChunk | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(pass: (chunk: OutputChunk) => void) {
    this.pass = pass;
  }

  add({ stream, text }: OutputChunk): void {
    if (this.kept?.stream !== stream) this.flush();
    clearTimeout(this.timer);
    const own = ((this.kept?.text ?? "") + text).replace(NOTICE, "");
    const cut = startOfUnfinished(own);
    this.kept = cut < own.length ? { stream, text: own.slice(cut) } : undefined;
    if (this.kept) this.timer = setTimeout(() => this.flush(), PATIENCE_MS);
    this.pass({ stream, text: own.slice(0, cut) });
  }

  flush(): void {
    clearTimeout(this.timer);
    if (this.kept) this.pass(this.kept);
    this.kept = undefined;
  }
}
