export const COLOUR_NAMES = ["grey", "red", "orange", "yellow", "green", "teal", "blue", "purple", "pink"] as const;
export type ColourName = (typeof COLOUR_NAMES)[number];

/** The name, in any letter case, of a colour that follows the theme. */
export function colourNamed(text: string | undefined): ColourName | undefined {
  return COLOUR_NAMES.find((known) => known === text?.toLowerCase());
}

export function isHexColour(text: string): boolean {
  return /^#([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i.test(text);
}
