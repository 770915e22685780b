import type { IDisposable, ILink, Terminal } from "@xterm/xterm";
import { cellsOf, linesIn } from "./lines.ts";

/** A stretch of a line: plain text, a web address, or something that the app can open. */
export interface Span {
  readonly text: string;
  readonly url?: string;
  readonly open?: () => void;
}

/** Splits a line into spans that make it up again. */
export type LinkFinder = (line: string) => readonly Span[];

export function openUrl(url: string): void {
  window.open(url, "_blank", "noreferrer");
}

/** Makes a terminal's links answer clicks, and look like links before the mouse finds them. */
export class TerminalLinks {
  private readonly terminal: Terminal;
  private readonly find: LinkFinder;
  private marks: IDisposable[] = [];

  constructor(terminal: Terminal, find: LinkFinder) {
    this.terminal = terminal;
    this.find = find;
    terminal.registerLinkProvider({ provideLinks: (row, answer) => answer(this.linksIn(row - 1, row - 1)) });
  }

  /** Marks those that are in view. */
  mark(foregroundColor: string): void {
    const { terminal } = this;
    const { viewportY, baseY, cursorY, type } = terminal.buffer.active;
    for (const mark of this.marks) mark.dispose();
    this.marks = [];
    if (type === "alternate") return;
    for (const { range } of this.linksIn(viewportY, viewportY + terminal.rows - 1)) {
      for (let row = range.start.y; row <= range.end.y; row++) {
        const x = row === range.start.y ? range.start.x - 1 : 0;
        const width = (row === range.end.y ? range.end.x : terminal.cols) - x;
        const marker = terminal.registerMarker(row - 1 - baseY - cursorY);
        terminal
          .registerDecoration({ marker, x, width, foregroundColor })
          ?.onRender((element) => element.classList.add("terminal-link"));
        this.marks.push(marker);
      }
    }
  }

  private linksIn(from: number, to: number): ILink[] {
    const buffer = this.terminal.buffer.active;
    const links: ILink[] = [];
    for (const line of linesIn(buffer, from, to)) {
      const spans = this.find(line.text);
      const cells = spans.some(({ url, open }) => url ?? open) ? cellsOf(buffer, line) : [];
      let offset = 0;
      for (const { text, url, open } of spans) {
        const [first, last] = [cells[offset], cells[offset + text.length - 1]];
        offset += text.length;
        const follow = url === undefined ? open : (): void => openUrl(url);
        if (!follow || !first || !last) continue;
        links.push({
          text,
          range: { start: { x: first.x + 1, y: first.y + 1 }, end: { x: last.x + 1, y: last.y + 1 } },
          // A drag along a link selects it, and a right click brings the menu.
          activate: ({ button }) => button === 0 && !this.terminal.hasSelection() && follow(),
        });
      }
    }
    return links;
  }
}
