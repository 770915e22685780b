import { renderAsync } from "@resvg/resvg-js";
import { bitmapScale, type Picture } from "../../common/picture/svg.ts";
import { fontsFolder } from "../platform/install-paths.ts";

/** Latin, Greek and Cyrillic letters and common punctuation, which the shipped fonts hold. */
const SHIPPED_LETTERS = /^[\s -\u024f\u0370-\u04ff\u2010-\u2027\u2190-\u2193\u2264\u2265]*$/;

/** A picture as a PNG file. Its text is set in fonts that come with Shapewright, and in the system's where those lack a letter. */
export async function pngOf(picture: Picture): Promise<Buffer> {
  // resvg passes over quoted names in a list of fonts. Only code names a font of its own.
  const svg = picture.svg.replace(/(<text [^>]*font-family=")[^"]*/g, "$1DejaVu Sans Mono");
  const image = await renderAsync(svg, {
    fitTo: { mode: "zoom", value: bitmapScale(picture) },
    font: {
      fontDirs: [fontsFolder],
      // Reading every font of a machine can take seconds.
      loadSystemFonts: !SHIPPED_LETTERS.test(picture.svg),
      defaultFontFamily: "Inter",
    },
    logLevel: "off",
  });
  return image.asPng();
}
