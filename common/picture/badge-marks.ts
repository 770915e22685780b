import { BADGE_FONT, BADGE_ICON_WIDTH, type Badge } from "../geometry/lettering.ts";
import { type Mark, roundedBox } from "./marks.ts";
import type { Theme } from "./theme.ts";

/** Path data within 8 by 8, from a point that is put before it. */
const ICONS: Readonly<Record<NonNullable<Badge["icon"]>, string>> = {
  start: "m1.5 1 5 3-5 3z",
  fork: "m0 4h3m0-3.5v7m0-6h4.5m-4.5 5h4.5",
  join: "m8 4h-3m0-3.5v7m0-6h-4.5m4.5 5h-4.5",
};

export function badgeMarks(badges: readonly Badge[], theme: Theme): Mark[] {
  return badges.flatMap(({ text, hue, icon, box }): Mark[] => {
    const [fill, ink] = theme.colours[hue];
    const x = box.x + (box.width + (icon ? BADGE_ICON_WIDTH : 0)) / 2;
    const path = icon && `M${box.x + 6} ${box.y + 3.5}${ICONS[icon]}`;
    return [
      { type: "path", path: roundedBox(box, 8), fill, stroke: ink },
      ...(path
        ? [{ type: "path", path, stroke: ink, width: 1.2, fill: icon === "start" ? ink : undefined } as const]
        : []),
      { type: "text", x, y: box.y + 11, text, font: BADGE_FONT, colour: ink, centred: true },
    ];
  });
}
