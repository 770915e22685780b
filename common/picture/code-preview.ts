import type { Box } from "../geometry/box.ts";
import { type Font, SMALL_FONT } from "../geometry/lettering.ts";
import { gistOf, plainGist } from "./code-gist.ts";
import type { DrawingKit, TextMark } from "./marks.ts";
import { directed, isRightToLeft, truncate, wrap } from "./text-layout.ts";
import type { Theme } from "./theme.ts";

const PREVIEW_FONT: Font = { size: 10, family: "code" };
const LINE_HEIGHT = 14;

// Colour only: a wrong guess about a token costs nothing.
const TOKEN =
  /(\/\/.*|\/\*.*|^\s*\*.*)|("[^"]*"?|'[^']*'?|`[^`]*`?)|\b(export|import|from|default|const|let|var|function|async|await|return|class|interface|type|enum|extends|implements|new|if|else|for|of|while|switch|case|try|catch|throw|true|false|null|using|namespace|public|static|void)\b/g;

function colouredRuns(line: string, theme: Theme): [text: string, colour: string][] {
  const runs: [string, string][] = [];
  let done = 0;
  for (const match of line.matchAll(TOKEN)) {
    runs.push(
      [line.slice(done, match.index), theme.code],
      [match[0], match[1] ? theme.comment : match[2] ? theme.string : theme.keyword],
    );
    done = match.index + match[0].length;
  }
  return [...runs, [line.slice(done), theme.code]];
}

function lineMarks(line: string, { x, y, width }: Box, isColoured: boolean, kit: DrawingKit): TextMark[] {
  const shown = truncate(line, width, PREVIEW_FONT, kit);
  let taken = 0;
  return (isColoured ? colouredRuns(shown, kit.theme) : [[shown, kit.theme.code] as const]).flatMap(
    ([text, colour]) => {
      const mark: TextMark = { type: "text", x: x + taken, y, text, font: PREVIEW_FONT, colour };
      taken += kit.measure(text, PREVIEW_FONT);
      return text.trim() === "" ? [] : mark;
    },
  );
}

/** As much of a shape's content as fits in a box: what its comment says, and then what it does. */
export function previewMarks(
  content: string,
  box: Box,
  sort: "source" | "prose" | "text",
  isStep: boolean,
  kit: DrawingKit,
): TextMark[] {
  const rows = Math.floor(box.height / LINE_HEIGHT);
  if (rows < 1) return [];
  const start = content.slice(0, 8000);
  const gist = sort === "source" ? gistOf(start, isStep) : plainGist(start);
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
    ...lines
      .slice(0, rows - prose.length)
      .flatMap((line, row) => lineMarks(line, { ...box, y: baseline(prose.length + row) }, sort === "source", kit)),
  ];
}
