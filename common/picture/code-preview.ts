import type { Box } from "../geometry/box.ts";
import { type Font, SMALL_FONT } from "../geometry/lettering.ts";
import { gistOf, plainGist, pythonGist } from "./code-gist.ts";
import type { DrawingKit, TextMark } from "./marks.ts";
import { directed, isRightToLeft, truncate, wrap } from "./text-layout.ts";
import type { Theme } from "./theme.ts";

const PREVIEW_FONT: Font = { size: 10, family: "code" };
const LINE_HEIGHT = 14;
/** Between the rows of one line. Unlike a line feed, it ends no token. */
const BREAK = "\v";

// Colour only: a wrong guess about a token costs nothing.
const TOKEN =
  /(\/\/.*|\/\*.*|^\s*\*.*)|("[^"]*"?|'[^']*'?|`[^`]*`?)|\b(export|import|from|default|const|let|var|function|async|await|return|class|interface|type|enum|extends|implements|new|if|else|for|of|while|switch|case|try|catch|throw|true|false|null|using|namespace|public|static|void)\b/g;
const PYTHON_TOKEN =
  /(#.*)|("[^"]*"?|'[^']*'?)|\b(def|class|import|from|as|async|await|return|yield|raise|if|elif|else|for|in|while|with|try|except|finally|and|or|not|is|lambda|pass|True|False|None)\b/g;

function colouredRuns(line: string, tokens: RegExp, theme: Theme): [text: string, colour: string][] {
  const runs: [string, string][] = [];
  let done = 0;
  for (const match of line.matchAll(tokens)) {
    runs.push(
      [line.slice(done, match.index), theme.code],
      [match[0], match[1] ? theme.comment : match[2] ? theme.string : theme.keyword],
    );
    done = match.index + match[0].length;
  }
  return [...runs, [line.slice(done), theme.code]];
}

/** A line's marks, where `parts` are the rows into which it has been broken. */
function lineMarks(parts: readonly string[], box: Box, tokens: RegExp | undefined, kit: DrawingKit): TextMark[] {
  // Coloured as a whole, so that a string or a comment keeps its colour on the next row.
  const runs = tokens
    ? colouredRuns(parts.join(BREAK), tokens, kit.theme)
    : [[parts.join(BREAK), kit.theme.code] as const];
  let [taken, y] = [0, box.y];
  return runs.flatMap(([run, colour]) =>
    run.split(BREAK).flatMap((text, index) => {
      if (index > 0) [taken, y] = [0, y + LINE_HEIGHT];
      const mark: TextMark = { type: "text", x: box.x + taken, y, text, font: PREVIEW_FONT, colour };
      taken += kit.measure(text, PREVIEW_FONT);
      return text.trim() === "" ? [] : mark;
    }),
  );
}

/** A line on at most so many rows, broken at spaces or after a bracket. */
function broken(
  line: string,
  width: number,
  most: number,
  kit: DrawingKit,
  indent = " ".repeat(line.search(/\S/) + 2),
): string[] {
  const cut = truncate(line, width, PREVIEW_FONT, kit);
  const head = cut.slice(0, Math.max(0, cut.lastIndexOf(" "), cut.lastIndexOf("(") + 1));
  // On a row of its own, `return` would read as returning nothing.
  if (cut === line || most < 2 || /^\s*(return)?$/.test(head)) return [cut];
  return [head, ...broken(indent + line.slice(head.length).trim(), width, most - 1, kit, indent)];
}

/** One row a line, and the rows that are left over for the lines that are too long. */
function codeMarks(
  lines: readonly string[],
  rows: number,
  box: Box,
  tokens: RegExp | undefined,
  kit: DrawingKit,
): TextMark[] {
  let [spare, y] = [Math.max(0, rows - lines.length), box.y];
  return lines.slice(0, rows).flatMap((line) => {
    const parts = broken(line, box.width, spare + 1, kit);
    const marks = lineMarks(parts, { ...box, y }, tokens, kit);
    [spare, y] = [spare + 1 - parts.length, y + parts.length * LINE_HEIGHT];
    return marks;
  });
}

/** As much of a shape's content as fits in a box: what its comment says, and then what it does. */
export function previewMarks(
  content: string,
  box: Box,
  sort: "source" | "python" | "prose" | "text",
  isStep: boolean,
  kit: DrawingKit,
): TextMark[] {
  const rows = Math.floor(box.height / LINE_HEIGHT);
  if (rows < 1) return [];
  const start = content.slice(0, 8000);
  const gist = { source: gistOf, python: pythonGist, prose: plainGist, text: plainGist }[sort](start, isStep);
  const tokens = sort === "source" ? TOKEN : sort === "python" ? PYTHON_TOKEN : undefined;
  const [summary, lines] = sort === "prose" ? [gist.lines.join("\n"), []] : [gist.summary, gist.lines];
  const prose = summary === "" ? [] : wrap(summary, box.width, rows, SMALL_FONT, kit);
  const baseline = (row: number): number => box.y + row * LINE_HEIGHT + 10;
  const flushRight = isRightToLeft(summary);
  return [
    ...prose.map(
      (line, row): TextMark => ({
        type: "text",
        x: box.x + (flushRight ? box.width : 0),
        y: baseline(row),
        text: directed(line, summary),
        font: SMALL_FONT,
        colour: kit.theme.muted,
        flushRight,
      }),
    ),
    ...codeMarks(lines, rows - prose.length, { ...box, y: baseline(prose.length) }, tokens, kit),
  ];
}
