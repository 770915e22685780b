export interface LineEditorEvents {
  echo(text: string): void;
  /** `null` ends the input. */
  send(text: string | null): void;
  interrupt(): void;
}

/** A whole escape sequence, such as an arrow key's, or else a line break or one character. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: keys arrive as control characters
const KEY = /\x1b(?:\[[0-?]*[ -/]*[@-~]|O?[^\p{Cc}])?|\r\n|./gsu;
const TWO_CELLS = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/u;

/** Does for a program on pipes what a terminal's driver would: echoes keys, edits the line, and sends it at Enter. */
export class LineEditor {
  private readonly events: LineEditorEvents;
  private readonly graphemes = new Intl.Segmenter();
  private line = "";

  constructor(events: LineEditorEvents) {
    this.events = events;
  }

  type(keys: string): void {
    for (const [key] of keys.matchAll(KEY)) this.press(key);
  }

  private press(key: string): void {
    const { echo, send, interrupt } = this.events;
    switch (key) {
      case "\r":
      case "\n":
      case "\r\n":
        echo("\r\n");
        send(`${this.take()}\n`);
        break;
      case "\x03":
        this.take();
        echo("^C");
        interrupt();
        break;
      case "\x04":
        send(this.take() || null);
        break;
      case "\b":
      case "\x7f":
        this.eraseFrom(this.graphemes.segment(this.line).containing(this.line.length - 1)?.index ?? 0);
        break;
      case "\x15":
        this.eraseFrom(0);
        break;
      case "\x17":
        this.eraseFrom(this.line.trimEnd().lastIndexOf(" ") + 1);
        break;
      default:
        if (key !== "\t" && /^\p{Cc}/u.test(key)) break;
        this.line += key;
        // As one cell, so that it can be erased as one.
        echo(key === "\t" ? " " : key);
    }
  }

  private take(): string {
    const { line } = this;
    this.line = "";
    return line;
  }

  private eraseFrom(start: number): void {
    for (const { segment } of this.graphemes.segment(this.line.slice(start)))
      this.events.echo("\b \b".repeat(TWO_CELLS.test(segment) ? 2 : 1));
    this.line = this.line.slice(0, start);
  }
}
