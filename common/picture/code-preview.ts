import type { Box } from "../geometry/box.ts";
import type { Font } from "../geometry/lettering.ts";
import type { DrawingKit, TextMark } from "./marks.ts";
import { truncate } from "./text-layout.ts";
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

/** The first lines of some code, as many as fit in a box. Imports and blank lines say little, and are passed over. */
export function previewMarks(code: string, box: Box, coloured: boolean, kit: DrawingKit): TextMark[] {
  const lines = code
    .slice(0, 8000)
    .split("\n")
    .filter((line) => line.trim() !== "");
  const telling = lines.filter((line) => !/^import .*["'];?$/.test(line));
  return (telling.length > 0 ? telling : lines)
    .slice(0, Math.max(0, Math.floor(box.height / LINE_HEIGHT)))
    .flatMap((line, row) => {
      const shown = truncate(line.replaceAll("\t", "  "), box.width, PREVIEW_FONT, kit);
      let x = box.x;
      return (coloured ? colouredRuns(shown, kit.theme) : [[shown, kit.theme.code] as const]).flatMap(
        ([text, colour]) => {
          const mark: TextMark = {
            type: "text",
            x,
            y: box.y + row * LINE_HEIGHT + 10,
            text,
            font: PREVIEW_FONT,
            colour,
          };
          x += kit.measure(text, PREVIEW_FONT);
          return text.trim() === "" ? [] : mark;
        },
      );
    });
}
