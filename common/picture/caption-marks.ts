import { type Box, centre } from "../geometry/box.ts";
import {
  CONDITION_FONT,
  estimateWidth,
  type Font,
  REMARK_FONT,
  REMARK_GAP,
  type Wording,
} from "../geometry/lettering.ts";
import { type Mark, roundedBox } from "./marks.ts";
import { directed } from "./text-layout.ts";
import type { Theme } from "./theme.ts";

/** A condition is a pill in its line's colour. A remark is grey italics, with no outline. It is scaled to fill `frame`. */
export function captionMarks(
  { condition, remark, box }: Wording & { readonly box: Box },
  { fill, ink }: { readonly fill: string; readonly ink: string },
  frame: Box,
  theme: Theme,
): Mark[] {
  const scale = frame.width / box.width;
  const middle = centre(frame);
  // Each part is moved off centre by half of what the other takes.
  const half = (text: string, font: Font): number => (text ? (estimateWidth(text, font) + REMARK_GAP) / 2 : 0);
  const part = (text: string, font: Font, colour: string, offset: number): Mark[] =>
    text === ""
      ? []
      : [
          {
            type: "text",
            x: middle.x + offset * scale,
            y: middle.y + 4 * scale,
            text: directed(text),
            font: { ...font, size: font.size * scale },
            colour,
            centred: true,
          },
        ];
  return [
    condition
      ? { type: "path", path: roundedBox(frame, frame.height / 2), fill, stroke: ink, width: scale }
      : { type: "path", path: roundedBox(frame, 4), fill: theme.canvas },
    ...part(condition, CONDITION_FONT, ink, -half(remark, REMARK_FONT)),
    ...part(remark, REMARK_FONT, theme.muted, half(condition, CONDITION_FONT)),
  ];
}
