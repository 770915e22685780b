import { type ColourName, colourNamed, isHexColour } from "../base/colours.ts";

const LIGHT = {
  window: "#f3f4f6",
  panel: "#ffffff",
  raised: "#ffffff",
  field: "#ffffff",
  hover: "#eaecf0",
  selected: "#e0eafd",
  border: "#dcdfe5",
  fieldBorder: "#c3c8d1",
  text: "#1f2430",
  muted: "#586173",
  accent: "#2560d8",
  accentFill: "#2560d8",
  onAccent: "#ffffff",
  run: "#177a3e",
  error: "#c62a2f",
  warning: "#935c00",
  success: "#177a3e",
  canvas: "#f9fafb",
  grid: "#d3d7de",
  shape: "#ffffff",
  shapeBorder: "#aeb5c1",
  keyword: "#7a3ec8",
  string: "#1a7541",
  comment: "#697384",
  code: "#414a5b",
  shadow: "#1f243029",
};

export type Tokens = typeof LIGHT;

const DARK: Tokens = {
  window: "#16181d",
  panel: "#1d2026",
  raised: "#262a32",
  field: "#16181d",
  hover: "#2d323b",
  selected: "#25365a",
  border: "#31363f",
  fieldBorder: "#464d5a",
  text: "#e2e5ea",
  muted: "#a3abba",
  accent: "#7aa9ff",
  accentFill: "#2f68dc",
  onAccent: "#ffffff",
  run: "#1d8045",
  error: "#ff8585",
  warning: "#e9b552",
  success: "#62cf8c",
  canvas: "#14161a",
  grid: "#2f343d",
  shape: "#242830",
  shapeBorder: "#535b6a",
  keyword: "#c59cf7",
  string: "#84d19e",
  comment: "#8891a1",
  code: "#bcc3cf",
  shadow: "#00000080",
};

/** The one set of colours, for the canvas, the panels, the editor and exported pictures. */
export interface Theme extends Tokens {
  readonly name: "light" | "dark";
  /** Each named colour as a pale fill and as a strong ink. */
  readonly colours: Readonly<Record<ColourName, readonly [fill: string, ink: string]>>;
}

export const THEMES: Readonly<Record<Theme["name"], Theme>> = {
  light: {
    ...LIGHT,
    name: "light",
    colours: {
      grey: ["#eef0f3", "#5f6879"],
      red: ["#fde8e8", "#c62a2f"],
      orange: ["#feeddb", "#b4560a"],
      yellow: ["#fef6d0", "#8f6c00"],
      green: ["#e1f5e7", "#177a3e"],
      teal: ["#dcf4f3", "#0d7676"],
      blue: ["#e6eefe", "#2560d8"],
      purple: ["#f0e9fd", "#7a3ec8"],
      pink: ["#fde7f2", "#bb2a76"],
    },
  },
  dark: {
    ...DARK,
    name: "dark",
    colours: {
      grey: ["#2a2e36", "#a3abba"],
      red: ["#41242a", "#ff8585"],
      orange: ["#3f2d1d", "#f5a55e"],
      yellow: ["#37321c", "#e3c55c"],
      green: ["#1d3628", "#62cf8c"],
      teal: ["#183537", "#56cbc8"],
      blue: ["#1c2a47", "#7aa9ff"],
      purple: ["#2e2547", "#bd98f5"],
      pink: ["#3f2335", "#f48cc0"],
    },
  },
};

export const FONTS = {
  text: 'Inter, system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif',
  code: 'ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace',
};

/** A shape's colour in a theme; none if it is neither a known name nor hexadecimal. */
export function resolveColour(theme: Theme, colour: string | undefined, use: "fill" | "ink"): string | undefined {
  const name = colourNamed(colour);
  if (name) return theme.colours[name][use === "fill" ? 0 : 1];
  return colour !== undefined && isHexColour(colour) ? colour : undefined;
}

/** The theme whose text can be read on a fill, which for a fixed colour need not be the current one. */
export function themeOn(theme: Theme, fill: string): Theme {
  const digits = fill.length === 4 ? fill.replace(/\w/g, "$&$&") : fill;
  const [red = 0, green = 0, blue = 0, alpha = 255] = (digits.match(/\w\w/g) ?? []).map((pair) =>
    Number.parseInt(pair, 16),
  );
  if (alpha < 128) return theme;
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? THEMES.light : THEMES.dark;
}
