export type Piece =
  | { readonly type: "text" | "url"; readonly text: string }
  | {
      readonly type: "shape";
      readonly text: string;
      readonly id: string;
      readonly line: number;
      readonly column: number;
    };

const LINK = /https?:\/\/[^\s<>"'`]*[^\s<>"'`.,;:!?)\]}]|:(\d{1,7}):(\d{1,7})/g;
const LONGEST_NAME = 200;

/** Splits output into text, URLs, and places in shapes. `shapeNamed` gives the id for a name in a stack trace. */
export function findLinks(text: string, shapeNamed: (name: string) => string | undefined): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  const add = (start: number, piece: Piece): void => {
    pieces.push({ type: "text", text: text.slice(done, start) }, piece);
    done = start + piece.text.length;
  };
  for (const { 0: found, 1: line, 2: column, index } of text.matchAll(LINK)) {
    if (line === undefined) {
      add(index, { type: "url", text: found });
      continue;
    }
    // A label can hold anything, so the longest one that ends here is looked for.
    for (let start = Math.max(done, index - LONGEST_NAME, text.lastIndexOf("\n", index) + 1); start < index; start++) {
      const id =
        start === 0 || /[\s([]/.test(text.charAt(start - 1)) ? shapeNamed(text.slice(start, index)) : undefined;
      if (id === undefined) continue;
      add(start, {
        type: "shape",
        text: text.slice(start, index) + found,
        id,
        line: Number(line),
        column: Number(column),
      });
      break;
    }
  }
  return [...pieces, { type: "text", text: text.slice(done) }];
}
