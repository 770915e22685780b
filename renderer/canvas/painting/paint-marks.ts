import type { Font } from "../../../common/geometry/lettering.ts";
import { SMALL_FONT } from "../../../common/geometry/lettering.ts";
import type { Mark, PathMark } from "../../../common/picture/marks.ts";
import { cssFont } from "../../controls/measure-text.ts";

const paths = new WeakMap<PathMark, Path2D>();

/** Paints marks on a 2D canvas. `imageOf` gives an image that has loaded, or nothing yet. */
export function paintMarks(
  context: CanvasRenderingContext2D,
  marks: readonly Mark[],
  imageOf?: (src: string) => HTMLImageElement | undefined,
): void {
  let font: Font | undefined;
  context.lineJoin = "round";
  context.lineCap = "round";
  for (const mark of marks) {
    if (mark.type === "path") {
      const path = paths.get(mark) ?? new Path2D(mark.path);
      paths.set(mark, path);
      if (mark.fill) {
        context.fillStyle = mark.fill;
        context.fill(path);
      }
      if (!mark.stroke) continue;
      context.strokeStyle = mark.stroke;
      context.lineWidth = mark.width ?? 1;
      if (mark.dash) context.setLineDash(mark.dash);
      context.stroke(path);
      if (mark.dash) context.setLineDash([]);
    } else if (mark.type === "text") {
      if (mark.font !== font) [context.font, font] = [cssFont(mark.font), mark.font];
      context.fillStyle = mark.colour;
      context.textAlign = mark.centred ? "center" : mark.flushRight ? "right" : "left";
      context.fillText(mark.text, mark.x, mark.y);
    } else {
      const image = imageOf?.(mark.src);
      if (!image) {
        // Its path stands in for a picture that cannot be read.
        [context.font, context.fillStyle, context.textAlign, font] = [
          cssFont(SMALL_FONT),
          "#888",
          "center",
          SMALL_FONT,
        ];
        if (!mark.src.startsWith("data:"))
          context.fillText(mark.src, mark.x + mark.width / 2, mark.y + mark.height / 2, mark.width);
        continue;
      }
      const scale = Math.min(mark.width / image.width, mark.height / image.height);
      const [width, height] = [image.width * scale, image.height * scale];
      context.drawImage(image, mark.x + (mark.width - width) / 2, mark.y + (mark.height - height) / 2, width, height);
    }
  }
}
