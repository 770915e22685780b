import { oneLine, plural } from "../base/text.ts";
import { isContainer, labelOf, type Shape } from "../diagram/model.ts";
import { type Box, grown, type Size } from "../geometry/box.ts";
import { BADGE_FONT, badgesOf, type Font, LABEL_FONT, SMALL_FONT } from "../geometry/lettering.ts";
import { cornersOf } from "../geometry/outline.ts";
import { isClosed, localBox, TITLE_HEIGHT } from "../geometry/placement.ts";
import { lookOf } from "../geometry/scene.ts";
import { holdsCode, holdsSource, isGroup, kindOf, ownField, shownLabel } from "../kinds/traits.ts";
import { previewMarks } from "./code-preview.ts";
import { type DrawingKit, ellipse, type Mark, polygon, roundedBox, type TextMark } from "./marks.ts";
import { truncate, wrap } from "./text-layout.ts";
import { resolveColour, type Theme, themeOn } from "./theme.ts";

const NOTE_FONT: Font = { size: 13, family: "text" };
export const LINE_HEIGHT = 18;

/** What a shape's drawing depends on, beside its own record. */
export interface ShapeContext {
  readonly isStep: boolean;
  readonly members: number;
  readonly showsCode: boolean;
}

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

/** Where a shape's label goes, within the shape, and how it is set. */
export function labelArea(shape: Shape, size: Size): Box & { centred: boolean; font: Font } {
  const box = { x: 0, y: 0, width: size.width, height: size.height };
  const { layout, glyph } = kindOf(shape).drawing;
  const indent = glyph ? 32 : 10;
  const look = lookOf(shape);
  if (isContainer(shape))
    return { x: indent, y: 7, width: size.width - indent - 10, height: LINE_HEIGHT, centred: false, font: LABEL_FONT };
  if (layout === "text") {
    // A note that is tight around its lines gives up its margin.
    const wanted =
      LINE_HEIGHT * Math.min(labelOf(shape).trimEnd().split("\n").length, Math.ceil(size.height / LINE_HEIGHT));
    const area = grown(box, -Math.min(12, Math.max(0, (size.height - wanted) / 2)));
    return { ...area, height: Math.max(area.height, wanted), centred: false, font: NOTE_FONT };
  }
  if (layout === "picture")
    return { ...box, y: size.height - LINE_HEIGHT - 2, height: LINE_HEIGHT, centred: true, font: SMALL_FONT };
  if (look === "ellipse" || cornersOf(look)) {
    const [dx, dy] =
      look === "triangle-up"
        ? [0, 0.17]
        : look === "triangle-down"
          ? [0, -0.17]
          : look === "triangle-left"
            ? [0.14, 0]
            : look === "triangle-right"
              ? [-0.14, 0]
              : [0, 0];
    const part = look === "ellipse" ? 0.78 : 0.64;
    return {
      x: size.width * (0.5 + dx - part / 2),
      y: size.height * (0.2 + dy),
      width: size.width * part,
      height: size.height * 0.6,
      centred: true,
      font: LABEL_FONT,
    };
  }
  if (layout === "pill" || size.height < 44) return { ...grown(box, -3), centred: true, font: LABEL_FONT };
  return {
    x: indent,
    y: 6,
    width: size.width - indent - 10,
    height: size.height - 12,
    centred: false,
    font: LABEL_FONT,
  };
}

function labelMarks(shape: Shape, box: Box, colour: string, kit: DrawingKit, reserved = 0): TextMark[] {
  const { font: usual, centred, ...area } = labelArea(shape, box);
  const font = shape.textSize === undefined ? usual : { ...usual, size: shape.textSize };
  const text = isContainer(shape) ? oneLine(labelOf(shape)) : shownLabel(shape).trimEnd();
  const width = area.width - reserved;
  const mostLines = Math.max(1, Math.floor(area.height / LINE_HEIGHT));
  const lines = mostLines === 1 ? [truncate(oneLine(text), width, font, kit)] : wrap(text, width, mostLines, font, kit);
  const top = centred ? area.y + (area.height - lines.length * LINE_HEIGHT) / 2 : area.y;
  const x = centred ? area.x + width / 2 : area.x;
  return lines.map((line, row) => ({
    type: "text",
    x,
    y: top + row * LINE_HEIGHT + 13.5,
    text: line,
    font,
    colour,
    centred,
  }));
}

function containerMarks(shape: Shape, box: Box, context: ShapeContext, kit: DrawingKit): Mark[] {
  const { theme } = kit;
  const { fill, stroke } = coloursOf(shape, theme);
  const { glyph, cornerRadius = 6, emptyHint } = kindOf(shape).drawing;
  const isPlain = isGroup(shape);
  const source = ownField(shape, "source");
  const patterns = ownField(shape, "files")?.filter((pattern) => !pattern.startsWith("!")) ?? [];
  const title = { ...box, height: Math.min(TITLE_HEIGHT, box.height) };
  const ink = resolveColour(theme, shape.textColor, "ink") ?? (isPlain ? theme.muted : themeOn(theme, fill).text);
  const tagWidth = kit.measure(shape.kind, SMALL_FONT);
  const hasTag =
    !isPlain &&
    patterns.length === 0 &&
    kit.measure(labelOf(shape).slice(0, 200), LABEL_FONT) + tagWidth + 60 < box.width;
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
    ...(isPlain ? [] : [{ type: "path", path: roundedBox(title, cornerRadius, 0), fill } as const]),
    { type: "path", path: outlineOf(shape, box), stroke, width: isPlain ? 1 : 1.5, dash: isPlain ? [5, 4] : undefined },
    ...(glyph ? [{ type: "path", path: `M11 9${glyph}`, stroke, width: 1.2 } as const] : []),
    ...labelMarks(shape, box, ink, kit),
    ...(hasTag ? [small(shape.kind, box.width - tagWidth - 12, 20, stroke)] : []),
    isClosed(shape)
      ? small(note, 12, 48, theme.muted)
      : small(note, box.width / 2, (box.height + TITLE_HEIGHT) / 2 + 4, theme.muted, true),
  ];
}

function badgeMarks(shape: Shape, box: Box, kit: DrawingKit): Mark[] {
  return badgesOf(shape, box).flatMap(({ text, box: pill }): Mark[] => {
    const [fill, ink] = kit.theme.colours[text === "start" ? "green" : "orange"];
    return [
      { type: "path", path: roundedBox(pill, 8), fill, stroke: ink },
      { type: "text", x: pill.x + pill.width / 2, y: pill.y + 11, text, font: BADGE_FONT, colour: ink, centred: true },
    ];
  });
}

/** A shape's drawing, from its own top left corner. */
export function shapeMarks(shape: Shape, context: ShapeContext, kit: DrawingKit): Mark[] {
  const box = { ...localBox(shape), x: 0, y: 0 };
  if (isContainer(shape)) return [...containerMarks(shape, box, context, kit), ...badgeMarks(shape, box, kit)];
  const { fill, stroke } = coloursOf(shape, kit.theme, context.isStep);
  const theme = themeOn(kit.theme, fill);
  const label = labelMarks(shape, box, resolveColour(kit.theme, shape.textColor, "ink") ?? theme.text, kit);
  const { layout, glyph, preview } = kindOf(shape).drawing;
  const src = ownField(shape, "src");
  const edge = layout === "text" && shape.stroke === undefined && stroke.length === 7 ? `${stroke}55` : stroke;
  const marks: Mark[] = [
    { type: "path", path: outlineOf(shape, box), fill, stroke: edge, width: layout === "pill" ? 2 : 1 },
    ...label,
  ];
  if (layout === "picture" && src) {
    const frame = grown({ ...box, height: box.height - (shape.label ? LINE_HEIGHT : 0) }, -6);
    if (frame.width > 0 && frame.height > 0) marks.push({ type: "image", ...frame, src });
  }
  if (layout !== "text" && !labelArea(shape, box).centred) {
    if (glyph) marks.push({ type: "path", path: `M11 8${glyph}`, stroke, width: 1.2 });
    const y = 9 + label.length * LINE_HEIGHT;
    const code = preview?.(shape) ?? shape.code ?? "";
    const isProse = holdsCode(shape) && !holdsSource(shape);
    const area = { x: 10, y, width: box.width - 18, height: box.height - y - 5 };
    if (context.showsCode) marks.push(...previewMarks(code, area, !isProse, { ...kit, theme }));
  }
  return [...marks, ...badgeMarks(shape, box, kit)];
}
