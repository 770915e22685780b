import { oneLine } from "../base/text.ts";
import { isContainer, labelOf, type Shape } from "../diagram/model.ts";
import { type Box, grown, type Size } from "../geometry/box.ts";
import { type Font, LABEL_FONT, SMALL_FONT } from "../geometry/lettering.ts";
import { cornersOf, isSloped } from "../geometry/outline.ts";
import { TITLE_HEIGHT } from "../geometry/placement.ts";
import { lookOf } from "../geometry/scene.ts";
import { isPicture, isText, kindOf, shownLabel } from "../kinds/traits.ts";
import type { Detail } from "./detail.ts";
import type { DrawingKit, TextMark } from "./marks.ts";
import { directed, isRightToLeft, truncate, wrap } from "./text-layout.ts";

const NOTE_FONT: Font = { size: 13, family: "text" };
export const LINE_HEIGHT = 18;
/** The height of an enlarged line, in ems. */
const TIGHT_LEADING = 1.12;
/** A longer label is not a title, and is not enlarged. */
const LONGEST_TITLE = 120;

type LabelArea = Box & { centred: boolean; font: Font };

/** A label as it is set. */
interface Setting extends LabelArea {
  readonly lines: readonly string[];
  readonly lineHeight: number;
}

/** Where a shape's label goes, within the shape, and how it is set. */
export function labelArea(shape: Shape, size: Size): LabelArea {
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

/** Without its code, a shape gives all its room to its title. */
function areaFromAfar(shape: Shape, size: Size, usual: LabelArea): LabelArea {
  const look = lookOf(shape);
  if (isContainer(shape)) return { ...usual, y: 0, height: TITLE_HEIGHT };
  if (look === "diamond") return { ...usual, x: size.width * 0.1, width: size.width * 0.8 };
  return isSloped({ look }) ? usual : { ...usual, ...grown({ ...size, x: 0, y: 0 }, -5), centred: true };
}

/** A title at the largest size, up to `magnify` times its own, at which it fits whole and no word is broken. */
function enlarged(text: string, area: LabelArea, magnify: number, kit: DrawingKit): Setting | undefined {
  const words = text.split(" ").map((word) => ({ word, width: kit.measure(word, area.font) }));
  const space = kit.measure(" ", area.font);
  for (let size = Math.round(area.font.size * magnify); size > area.font.size; size = Math.floor(size * 0.95)) {
    const [room, lineHeight] = [(area.width * area.font.size) / size, size * TIGHT_LEADING];
    const lines: string[] = [];
    let taken = Infinity;
    for (const { word, width } of words) {
      const fits = taken + space + width <= room;
      lines.push(fits ? `${lines.pop()} ${word}` : word);
      taken = fits ? taken + space + width : width;
    }
    if (words.every(({ width }) => width <= room) && lines.length * lineHeight <= area.height)
      return { ...area, font: { ...area.font, size }, lines, lineHeight };
  }
  return undefined;
}

function settingOf(shape: Shape, size: Size, text: string, { magnify, showsCode }: Detail, kit: DrawingKit): Setting {
  const usual = labelArea(shape, size);
  const area = shape.textSize === undefined ? usual : { ...usual, font: { ...usual.font, size: shape.textSize } };
  if (magnify > 1 && text.length <= LONGEST_TITLE && !isText(shape) && !isPicture(shape)) {
    // Above its code, a title has one line.
    const room = showsCode
      ? area.centred
        ? area
        : { ...area, y: area.y - 1, height: 20 }
      : areaFromAfar(shape, size, area);
    const large = enlarged(oneLine(text), room, magnify, kit);
    if (large) return room.centred ? large : { ...large, lineHeight: room.height / large.lines.length };
  }
  const { width, height, font } = area;
  const mostLines = Math.max(1, Math.floor(height / LINE_HEIGHT));
  const lines = mostLines === 1 ? [truncate(oneLine(text), width, font, kit)] : wrap(text, width, mostLines, font, kit);
  return { ...area, lines, lineHeight: LINE_HEIGHT };
}

export function labelMarks(shape: Shape, size: Size, colour: string, detail: Detail, kit: DrawingKit): TextMark[] {
  const text = isContainer(shape) ? oneLine(labelOf(shape)) : shownLabel(shape).trimEnd();
  const { lines, lineHeight, font, centred, ...area } = settingOf(shape, size, text, detail, kit);
  // A container's name stays beside its glyph, where lines keep clear of it.
  const flushRight = !centred && !isContainer(shape) && isRightToLeft(text);
  const top = centred ? area.y + (area.height - lines.length * lineHeight) / 2 : area.y;
  const x = area.x + (centred ? area.width / 2 : flushRight ? area.width : 0);
  const baseline = lineHeight / 2 + (Math.max(font.size, 13) * 4.5) / 13;
  return lines.map((line, row) => ({
    type: "text",
    x,
    y: top + row * lineHeight + baseline,
    text: directed(line, text),
    font,
    colour,
    centred,
    flushRight,
  }));
}
