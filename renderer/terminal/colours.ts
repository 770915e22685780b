import type { ISearchOptions } from "@xterm/addon-search";
import type { ITheme } from "@xterm/xterm";
import type { Theme } from "../../common/picture/theme.ts";

/** A terminal's sixteen colours are the inks that shapes are drawn with. */
export function terminalColours(theme: Theme): ITheme {
  const { red, green, yellow, blue, purple, teal, orange, pink } = theme.colours;
  const isDark = theme.name === "dark";
  return {
    background: theme.panel,
    foreground: theme.text,
    cursor: theme.accent,
    cursorAccent: theme.panel,
    selectionBackground: `${theme.accent}55`,
    selectionInactiveBackground: `${theme.accent}33`,
    scrollbarSliderBackground: `${theme.fieldBorder}aa`,
    scrollbarSliderHoverBackground: theme.fieldBorder,
    scrollbarSliderActiveBackground: theme.shapeBorder,
    black: isDark ? theme.window : theme.text,
    red: red[1],
    green: green[1],
    yellow: yellow[1],
    blue: blue[1],
    magenta: purple[1],
    cyan: teal[1],
    white: isDark ? theme.code : theme.border,
    brightBlack: theme.comment,
    brightRed: red[1],
    brightGreen: green[1],
    brightYellow: isDark ? yellow[1] : orange[1],
    brightBlue: blue[1],
    brightMagenta: pink[1],
    brightCyan: teal[1],
    brightWhite: theme.onAccent,
  };
}

export function matchColours({ colours: { yellow, orange } }: Theme): ISearchOptions["decorations"] {
  return {
    matchBackground: yellow[0],
    matchOverviewRuler: yellow[1],
    activeMatchBackground: orange[0],
    activeMatchBorder: orange[1],
    activeMatchColorOverviewRuler: orange[1],
  };
}
