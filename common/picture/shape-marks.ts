import { oneLine, plural } from "../base/text.ts";
import { isContainer, labelOf, type Shape } from "../diagram/model.ts";
import { type Box, grown, type Size } from "../geometry/box.ts";
import { BADGE_FONT, badgesOf, type Font, LABEL_FONT, SMALL_FONT } from "../geometry/lettering.ts";
import { cornersOf } from "../geometry/outline.ts";
import { isClosed, localBox, TITLE_HEIGHT } from "../geometry/placement.ts";
import { lookOf } from "../geometry/scene.ts";
import { holdsTemplate } from "../kinds/template.ts";
import { previewMarks } from "./code-preview.ts";
import { ellipse, type Mark, polygon, roundedBox, type Studio, type TextMark } from "./marks.ts";
import { truncate, wrap } from "./text-layout.ts";
import { type ColourName, resolveColour, type Theme, themeOn } from "./theme.ts";

const NOTE_FONT: Font = { size: 13, family: "text" };
export const LINE_HEIGHT = 18;

/** What a shape's drawing depends on, beside its own record. */
export interface ShapeContext {
  readonly isStep: boolean;
  readonly members: number;
  readonly showsCode: boolean;
}

/** Drawn within 14 by 14, from a point that is put before them. */
const ICONS: Readonly<Record<string, string>> = {
  assembly: "m7 .5 6 3.2v6.6l-6 3.2-6-3.2v-6.6zm-6 3.2 6 3.3 6-3.3m-6 3.3v6.5",
  workflow: "m.5 1h5v4.5h-5zm8 7.5h5v4.5h-5zm-5.5-3v5.2h5.5",
  file: "m2 .5h6.5l3.5 3.5v9.5h-10zm6.5 0v3.5h3.5",
  llm: "m7 .5 1.7 4.8 4.8 1.7-4.8 1.7-1.7 4.8-1.7-4.8-4.8-1.7 4.8-1.7z",
  approval: "m4 4a3 3 0 1 1 6 0 3 3 0 1 1-6 0m-2.5 9.5a5.5 5.5 0 0 1 11 0",
  call: "m1 7h8m-3-3 3 3-3 3m3-8.500h4v11h-4",
};
const HUES: Readonly<Record<string, ColourName>> = {
  llm: "pink",
  approval: "orange",
  assembly: "blue",
  workflow: "purple",
  group: "grey",
  note: "yellow",
  file: "teal",
  end: "grey",
  call: "purple",
};
const EMPTY_HINTS: Readonly<Record<string, string>> = {
  assembly: "Drop shapes here to make them a module",
  workflow: "Drop steps here and connect them",
};

function own<Value>(table: Readonly<Record<string, Value>>, kind: string): Value | undefined {
  return Object.hasOwn(table, kind) ? table[kind] : undefined;
}

export function coloursOf(shape: Shape, theme: Theme, isStep = false): { fill: string; stroke: string } {
  const hue = own(HUES, shape.kind);
  const [tint, ink] = hue ? theme.colours[hue] : [theme.shape, isStep ? theme.colours.purple[1] : theme.shapeBorder];
  const fill = resolveColour(theme, shape.fill, "fill") ?? (shape.kind === "file" ? theme.shape : tint);
  const named = shape.fill?.startsWith("#") ? undefined : resolveColour(theme, shape.fill, "ink");
  return { fill, stroke: resolveColour(theme, shape.stroke, "ink") ?? named ?? ink };
}

export function outlineOf(shape: Shape, box: Box): string {
  const look = lookOf(shape);
  const corners = cornersOf(look);
  if (corners) return polygon(corners.map(({ x, y }) => ({ x: box.x + x * box.width, y: box.y + y * box.height })));
  if (look === "ellipse") return ellipse(box);
  return roundedBox(
    box,
    shape.kind === "end"
      ? box.height / 2
      : shape.kind === "workflow"
        ? 14
        : shape.kind === "assembly" || shape.kind === "note"
          ? 3
          : 6,
  );
}

/** Where a shape's label goes, within the shape, and how it is set. */
export function labelArea(shape: Shape, size: Size): Box & { centred: boolean; font: Font } {
  const box = { x: 0, y: 0, width: size.width, height: size.height };
  const indent = own(ICONS, shape.kind) ? 32 : 10;
  const look = lookOf(shape);
  if (isContainer(shape))
    return { x: indent, y: 7, width: size.width - indent - 10, height: LINE_HEIGHT, centred: false, font: LABEL_FONT };
  if (shape.kind === "note") {
    // A note that is tight around its lines gives up its margin.
    const wanted =
      LINE_HEIGHT * Math.min(labelOf(shape).trimEnd().split("\n").length, Math.ceil(size.height / LINE_HEIGHT));
    const area = grown(box, -Math.min(12, Math.max(0, (size.height - wanted) / 2)));
    return { ...area, height: Math.max(area.height, wanted), centred: false, font: NOTE_FONT };
  }
  if (shape.kind === "image")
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
  if (shape.kind === "end" || size.height < 44) return { ...grown(box, -3), centred: true, font: LABEL_FONT };
  return {
    x: indent,
    y: 6,
    width: size.width - indent - 10,
    height: size.height - 12,
    centred: false,
    font: LABEL_FONT,
  };
}

function labelMarks(shape: Shape, box: Box, colour: string, studio: Studio, reserved = 0): TextMark[] {
  const { font: usual, centred, ...area } = labelArea(shape, box);
  const font = shape.textSize === undefined ? usual : { ...usual, size: shape.textSize };
  const text = isContainer(shape)
    ? oneLine(labelOf(shape))
    : shape.kind === "image"
      ? (shape.label ?? "")
      : labelOf(shape).trimEnd();
  const width = area.width - reserved;
  const mostLines = Math.max(1, Math.floor(area.height / LINE_HEIGHT));
  const lines =
    mostLines === 1 ? [truncate(oneLine(text), width, font, studio)] : wrap(text, width, mostLines, font, studio);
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

function containerMarks(shape: Shape, box: Box, context: ShapeContext, studio: Studio): Mark[] {
  const { theme } = studio;
  const { fill, stroke } = coloursOf(shape, theme);
  const isGroup = shape.kind === "group";
  const title = { ...box, height: Math.min(TITLE_HEIGHT, box.height) };
  const ink = resolveColour(theme, shape.textColor, "ink") ?? (isGroup ? theme.muted : themeOn(theme, fill).text);
  const tagWidth = studio.measure(shape.kind, SMALL_FONT);
  const hasTag = !isGroup && studio.measure(labelOf(shape).slice(0, 200), LABEL_FONT) + tagWidth + 60 < box.width;
  const small = (text: string, x: number, y: number, colour: string, centred = false): Mark => ({
    type: "text",
    x,
    y,
    text,
    font: SMALL_FONT,
    colour,
    centred,
  });
  const summary =
    shape.source === undefined ? `${plural(context.members, "shape")} inside` : `in ${oneLine(shape.source)}`;
  const hint = context.members === 0 && own(EMPTY_HINTS, shape.kind);
  const note = truncate(isClosed(shape) ? summary : hint || "", box.width - 20, SMALL_FONT, studio);
  return [
    { type: "path", path: outlineOf(shape, box), fill: theme.canvas },
    { type: "path", path: outlineOf(shape, box), fill: fill.length === 7 ? `${fill}59` : fill },
    ...(isGroup
      ? []
      : [{ type: "path", path: roundedBox(title, shape.kind === "workflow" ? 14 : 3, 0), fill } as const]),
    { type: "path", path: outlineOf(shape, box), stroke, width: isGroup ? 1 : 1.5, dash: isGroup ? [5, 4] : undefined },
    ...(isGroup ? [] : [{ type: "path", path: `M11 9${own(ICONS, shape.kind)}`, stroke, width: 1.2 } as const]),
    ...labelMarks(shape, box, ink, studio),
    ...(hasTag ? [small(shape.kind, box.width - tagWidth - 12, 20, stroke)] : []),
    isClosed(shape)
      ? small(note, 12, 48, theme.muted)
      : small(note, box.width / 2, (box.height + TITLE_HEIGHT) / 2 + 4, theme.muted, true),
  ];
}

function badgeMarks(shape: Shape, box: Box, studio: Studio): Mark[] {
  return badgesOf(shape, box).flatMap(({ text, box: pill }): Mark[] => {
    const [fill, ink] = studio.theme.colours[text === "start" ? "green" : "orange"];
    return [
      { type: "path", path: roundedBox(pill, 8), fill, stroke: ink },
      { type: "text", x: pill.x + pill.width / 2, y: pill.y + 11, text, font: BADGE_FONT, colour: ink, centred: true },
    ];
  });
}

/** A shape's drawing, from its own top left corner. */
export function shapeMarks(shape: Shape, context: ShapeContext, studio: Studio): Mark[] {
  const box = { ...localBox(shape), x: 0, y: 0 };
  if (isContainer(shape)) return [...containerMarks(shape, box, context, studio), ...badgeMarks(shape, box, studio)];
  const { fill, stroke } = coloursOf(shape, studio.theme, context.isStep);
  const theme = themeOn(studio.theme, fill);
  const label = labelMarks(shape, box, resolveColour(studio.theme, shape.textColor, "ink") ?? theme.text, studio);
  const edge = shape.kind === "note" && shape.stroke === undefined && stroke.length === 7 ? `${stroke}55` : stroke;
  const marks: Mark[] = [
    { type: "path", path: outlineOf(shape, box), fill, stroke: edge, width: shape.kind === "end" ? 2 : 1 },
    ...label,
  ];
  if (shape.kind === "image" && shape.src) {
    const frame = grown({ ...box, height: box.height - (shape.label ? LINE_HEIGHT : 0) }, -6);
    if (frame.width > 0 && frame.height > 0) marks.push({ type: "image", ...frame, src: shape.src });
  }
  if (shape.kind !== "note" && !labelArea(shape, box).centred) {
    const icon = own(ICONS, shape.kind);
    if (icon) marks.push({ type: "path", path: `M11 8${icon}`, stroke, width: 1.2 });
    const y = 9 + label.length * LINE_HEIGHT;
    const text = shape.kind === "file" && shape.src !== undefined ? `from ${shape.src}` : (shape.code ?? "");
    const code = shape.kind === "call" ? `${shape.workflow ?? "…"}.Execute(packet)` : text;
    const area = { x: 10, y, width: box.width - 18, height: box.height - y - 5 };
    if (context.showsCode)
      marks.push(...previewMarks(code, area, shape.kind !== "file" && !holdsTemplate(shape), { ...studio, theme }));
  }
  return [...marks, ...badgeMarks(shape, box, studio)];
}
