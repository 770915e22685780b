import { oneLine, plural } from "../base/text.ts";
import { isContainer, labelOf, type Shape } from "../diagram/model.ts";
import { type Box, grown, type Size } from "../geometry/box.ts";
import { LABEL_FONT, SMALL_FONT } from "../geometry/lettering.ts";
import { cornersOf, isSloped } from "../geometry/outline.ts";
import { isClosed, localBox, TITLE_HEIGHT } from "../geometry/placement.ts";
import { lookOf } from "../geometry/scene.ts";
import {
  holdsCode,
  holdsSource,
  holdsTemplate,
  isGroup,
  isPython,
  isTrigger,
  kindOf,
  ownField,
} from "../kinds/traits.ts";
import { badgeMarks } from "./badge-marks.ts";
import { previewMarks } from "./code-preview.ts";
import type { ShapeContext } from "./context.ts";
import { LINE_HEIGHT, labelMarks } from "./label-marks.ts";
import { type DrawingKit, ellipse, type Mark, polygon, roundedBox } from "./marks.ts";
import { truncate } from "./text-layout.ts";
import { resolveColour, type Theme, themeOn } from "./theme.ts";

export function coloursOf(shape: Shape, theme: Theme, isStep = false): { fill: string; stroke: string } {
  const { hue, unfilled } = kindOf(shape).drawing;
  const [tint, ink] = hue ? theme.colours[hue] : [theme.shape, isStep ? theme.colours.purple[1] : theme.shapeBorder];
  const fill = resolveColour(theme, shape.fill, "fill") ?? (unfilled ? theme.shape : tint);
  const named = shape.fill?.startsWith("#") ? undefined : resolveColour(theme, shape.fill, "ink");
  return { fill, stroke: resolveColour(theme, shape.stroke, "ink") ?? named ?? ink };
}

export function outlineOf(shape: Shape, box: Box): string {
  const look = lookOf(shape);
  const corners = cornersOf(look);
  if (corners) return polygon(corners.map(({ x, y }) => ({ x: box.x + x * box.width, y: box.y + y * box.height })));
  if (look === "ellipse") return ellipse(box);
  const { layout, cornerRadius = 6 } = kindOf(shape).drawing;
  return roundedBox(box, layout === "pill" ? box.height / 2 : cornerRadius);
}

/** The end of a pattern says most about what it holds. */
function shortPattern(pattern: string): string {
  const plain = pattern.replace(/^(\.\.\/)+/, "");
  const parts = plain.split("/");
  return plain.length > 22 && parts.length > 2 ? `…/${parts.slice(-2).join("/")}` : plain;
}

function containerMarks(shape: Shape, box: Box, context: ShapeContext, kit: DrawingKit): Mark[] {
  const { theme } = kit;
  const { fill, stroke } = coloursOf(shape, theme);
  const { glyph, cornerRadius = 6, emptyHint } = kindOf(shape).drawing;
  const isPlain = isGroup(shape);
  const source = ownField(shape, "source");
  const patterns =
    ownField(shape, "files")
      ?.filter((pattern) => !pattern.startsWith("!"))
      .map(shortPattern) ?? [];
  const titleBar = { ...box, height: Math.min(TITLE_HEIGHT, box.height) };
  const ink = resolveColour(theme, shape.textColor, "ink") ?? (isPlain ? theme.muted : themeOn(theme, fill).text);
  const title = labelMarks(shape, box, ink, context, kit);
  const tagWidth = kit.measure(shape.kind, SMALL_FONT);
  const hasTag =
    !isPlain &&
    patterns.length === 0 &&
    kit.measure(labelOf(shape).slice(0, 200), title[0]?.font ?? LABEL_FONT) + tagWidth + 60 < box.width;
  const small = (text: string, x: number, y: number, colour: string, centred = false): Mark => ({
    type: "text",
    x,
    y,
    text,
    font: SMALL_FONT,
    colour,
    centred,
  });
  const held = context.members > 0 || patterns.length === 0 ? [`${plural(context.members, "shape")} inside`] : [];
  const summary = oneLine(source === undefined ? [...held, ...patterns].join(", ") : `in ${source}`);
  const hint = context.members === 0 && emptyHint;
  const note = truncate(isClosed(shape) ? summary : hint || "", box.width - 20, SMALL_FONT, kit);
  return [
    { type: "path", path: outlineOf(shape, box), fill: theme.canvas },
    { type: "path", path: outlineOf(shape, box), fill: fill.length === 7 ? `${fill}59` : fill },
    ...(isPlain ? [] : [{ type: "path", path: roundedBox(titleBar, cornerRadius, 0), fill } as const]),
    {
      type: "path",
      path: outlineOf(shape, box),
      stroke,
      width: (isPlain ? 1 : 1.5) * context.weight,
      dash: isPlain ? [5, 4] : undefined,
    },
    ...(glyph ? [{ type: "path", path: `M11 9${glyph}`, stroke, width: 1.2 } as const] : []),
    ...title,
    ...(hasTag ? [small(shape.kind, box.width - tagWidth - 12, 20, stroke)] : []),
    isClosed(shape)
      ? small(note, 12, 48, theme.muted)
      : small(note, box.width / 2, (box.height + TITLE_HEIGHT) / 2 + 4, theme.muted, true),
  ];
}

/** The edge of a second card behind a step that runs once for each item. */
function stackMarks(shape: Shape, { width, height }: Size, stroke: string, weight: number): Mark[] {
  if (ownField(shape, "forEach") === undefined || isSloped({ look: lookOf(shape) }) || Math.min(width, height) < 24)
    return [];
  const path = `M5 0q1 -4 6 -4H${width - 3}q7 0 7 7V${height - 11}q0 5 -4 6`;
  return [{ type: "path", path, stroke, width: weight }];
}

/** A shape's drawing, from its own top left corner. */
export function shapeMarks(shape: Shape, context: ShapeContext, kit: DrawingKit): Mark[] {
  const box = { ...localBox(shape), x: 0, y: 0 };
  const badges = badgeMarks(context.badges, kit.theme);
  if (isContainer(shape)) return [...containerMarks(shape, box, context, kit), ...badges];
  const { fill, stroke } = coloursOf(shape, kit.theme, context.isStep);
  const theme = themeOn(kit.theme, fill);
  const label = labelMarks(shape, box, resolveColour(kit.theme, shape.textColor, "ink") ?? theme.text, context, kit);
  const { layout, glyph, preview } = kindOf(shape).drawing;
  const src = ownField(shape, "src");
  const edge = layout === "text" && shape.stroke === undefined && stroke.length === 7 ? `${stroke}55` : stroke;
  const marks: Mark[] = [
    {
      type: "path",
      path: outlineOf(shape, box),
      fill,
      stroke: edge,
      width: (layout === "pill" ? 2 : 1) * context.weight,
    },
    ...stackMarks(shape, box, stroke, context.weight),
    ...label,
  ];
  if (layout === "picture" && src) {
    const frame = grown({ ...box, height: box.height - (shape.label ? LINE_HEIGHT : 0) }, -6);
    if (frame.width > 0 && frame.height > 0) marks.push({ type: "image", ...frame, src });
  }
  if (layout !== "text" && !label[0]?.centred) {
    if (glyph) marks.push({ type: "path", path: `M11 8${glyph}`, stroke, width: 1.2 });
    const y = 9 + label.length * LINE_HEIGHT;
    const code = preview?.(shape) ?? shape.code ?? "";
    const sort =
      holdsTemplate(shape) || isTrigger(shape)
        ? "prose"
        : holdsCode(shape) && !holdsSource(shape)
          ? "text"
          : isPython(shape)
            ? "python"
            : "source";
    // The app puts a trigger's button and its next time at the foot.
    const foot = isTrigger(shape) && box.height >= 64 ? 22 : 5;
    const area = { x: 10, y, width: box.width - 18, height: box.height - y - foot };
    if (context.showsCode) marks.push(...previewMarks(code, area, sort, context.isStep, { ...kit, theme }));
  }
  return [...marks, ...badges];
}
