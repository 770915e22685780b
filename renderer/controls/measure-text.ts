import type { Font } from "../../common/geometry/lettering.ts";
import type { DrawingKit } from "../../common/picture/marks.ts";
import type { Theme } from "../../common/picture/theme.ts";
import { FONTS } from "../../common/picture/theme.ts";
export function cssFont({ size, family, bold, italic }: Font): string {
  return `${italic ? "italic " : ""}${bold ? 600 : 400} ${size}px ${FONTS[family]}`;
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");
let rulerFont: Font | undefined;

export function drawingKitFor(theme: Theme): DrawingKit {
  const measure = (text: string, font: Font): number => {
    if (!ruler) return 0;
    if (font !== rulerFont) [ruler.font, rulerFont] = [cssFont(font), font];
    return ruler.measureText(text).width;
  };
  return { theme, measure };
}
