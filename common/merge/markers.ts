// Conflicting lines of code stand between git's markers. The tag tells ours from any that the code holds as text.
const TAG = "(merge conflict)";
const OPENING = /^(<{7,}) ours \(merge conflict\)\n$/;

/** One conflict in a shape's code. Lines count from 1, and include the markers. */
export interface MarkedConflict {
  readonly line: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly ours: string;
  readonly theirs: string;
}

/** Each with its line break. */
export function linesOf(text: string): string[] {
  return text === "" ? [] : text.split(/(?<=\n)/);
}

export function betweenMarkers(ours: string, theirs: string): string {
  const [first, second] = [ours, theirs].map((text) => (text === "" || text.endsWith("\n") ? text : `${text}\n`));
  let size = 7;
  while (`\n${first}${second}`.includes(`\n${"=".repeat(size)}\n`)) size++;
  return `${"<".repeat(size)} ours ${TAG}\n${first}${"=".repeat(size)}\n${second}${">".repeat(size)} theirs ${TAG}\n`;
}

/** Of conflicts that nest, only the inner ones. */
export function markedConflicts(code: string | undefined): MarkedConflict[] {
  if (!code?.includes(TAG)) return [];
  const lines = linesOf(code);
  const found: MarkedConflict[] = [];
  let open: { start: number; size: number; middle?: number } | undefined;
  for (const [index, text] of lines.entries()) {
    const size = OPENING.exec(text)?.[1]?.length;
    if (size) open = { start: index, size };
    else if (open && text === `${"=".repeat(open.size)}\n`) open.middle ??= index;
    else if (open?.middle && text.trimEnd() === `${">".repeat(open.size)} theirs ${TAG}`) {
      const ours = lines.slice(open.start + 1, open.middle).join("");
      found.push({
        line: open.start + 1,
        endLine: index + 1,
        endColumn: text.trimEnd().length + 1,
        ours,
        theirs: lines.slice(open.middle + 1, index).join(""),
      });
      open = undefined;
    }
  }
  return found;
}
