import type { IBuffer, IBufferCellPosition } from "@xterm/xterm";

/** A line as it was printed, over however many rows it wraps. Rows count from the top of the scrollback. */
export interface Line {
  readonly text: string;
  readonly firstRow: number;
  readonly lastRow: number;
}

/** How far a line is followed beyond the rows that were asked for. */
const MOST_WRAPS = 20;

/** The lines that have a part in the rows from `from` to `to`. */
export function linesIn(buffer: IBuffer, from: number, to: number): Line[] {
  const continues = (row: number): boolean => row < buffer.length && buffer.getLine(row)?.isWrapped === true;
  const lines: Line[] = [];
  let row = Math.max(0, from);
  while (row > Math.max(0, from - MOST_WRAPS) && continues(row)) row--;
  while (row <= to && row < buffer.length) {
    const firstRow = row;
    let text = "";
    do text += buffer.getLine(row++)?.translateToString(true) ?? "";
    while (continues(row) && row <= to + MOST_WRAPS);
    lines.push({ text, firstRow, lastRow: row - 1 });
  }
  return lines;
}

/** The cell of each code unit in a line's text, counted from 0. A character may take two cells, or several units. */
export function cellsOf(buffer: IBuffer, { firstRow, lastRow }: Line): IBufferCellPosition[] {
  const cells: IBufferCellPosition[] = [];
  for (let y = firstRow; y <= lastRow; y++) {
    const row = buffer.getLine(y);
    const end = cells.length + (row?.translateToString(true).length ?? 0);
    for (let x = 0; cells.length < end; ) {
      const cell = row?.getCell(x);
      for (let units = cell?.getChars().length || 1; units > 0; units--) cells.push({ x, y });
      x += cell?.getWidth() || 1;
    }
  }
  return cells;
}

/** The last row that holds text or the cursor. */
export function lastUsedRow(buffer: IBuffer): number {
  let row = buffer.length - 1;
  while (row > buffer.baseY + buffer.cursorY && !buffer.getLine(row)?.translateToString(true)) row--;
  return row;
}
