import type { Font } from "../geometry/lettering.ts";
import type { DrawingKit } from "./marks.ts";

/** No shape is wide enough for more, and measuring a megabyte would stall the canvas. */
const LONGEST_LINE = 400;

function longestFit(characters: readonly string[], suffix: string, width: number, font: Font, kit: DrawingKit): number {
  let [fits, overflows] = [0, characters.length + 1];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (kit.measure(characters.slice(0, middle).join("") + suffix, font) <= width) fits = middle;
    else overflows = middle;
  }
  return fits;
}

/** Text cut to a width, with an ellipsis if anything is missing. */
export function truncate(text: string, width: number, font: Font, kit: DrawingKit): string {
  if (text.length <= LONGEST_LINE && kit.measure(text, font) <= width) return text;
  const characters = [...text.slice(0, LONGEST_LINE)];
  return `${characters
    .slice(0, longestFit(characters, "…", width, font, kit))
    .join("")
    .trimEnd()}…`;
}

/** Text broken into lines at spaces, or inside a word that is too long. The last line says if there is more. */
export function wrap(text: string, width: number, mostLines: number, font: Font, kit: DrawingKit): string[] {
  const lines: string[] = [];
  for (let rest of text.split("\n", mostLines + 1)) {
    do {
      const characters = [...rest.slice(0, LONGEST_LINE)];
      const whole = rest.length <= LONGEST_LINE && kit.measure(rest, font) <= width;
      const fit = whole ? characters.length : Math.max(1, longestFit(characters, "", width, font, kit));
      const space = whole ? -1 : characters.lastIndexOf(" ", fit);
      const line = characters.slice(0, space > 0 ? space : fit).join("");
      lines.push(line);
      rest = rest.slice(line.length).trimStart();
    } while (rest !== "" && lines.length <= mostLines);
  }
  if (lines.length <= mostLines) return lines;
  return [...lines.slice(0, mostLines - 1), truncate(`${lines[mostLines - 1]}…`, width, font, kit)];
}

const RIGHT_TO_LEFT =
  /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** As in a browser, the first letter decides. */
export function isRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text.slice(0, LONGEST_LINE));
}

/** A line of a paragraph, between the control characters that make any renderer give it the paragraph's direction. */
export function directed(line: string, paragraph = line): string {
  return line !== "" && isRightToLeft(paragraph) ? `\u202b${line}\u202c` : line;
}
