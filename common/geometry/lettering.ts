import type { ColourName } from "../base/colours.ts";
import { oneLine } from "../base/text.ts";
import { linkedFile } from "../diagram/linked-code.ts";
import type { Connector, Shape } from "../diagram/model.ts";
import { routeRoleOf, type StepRole, stepRoleOf } from "../diagram/steps/roles.ts";
import type { DiagramStore } from "../diagram/store.ts";
import type { StepShape } from "../kinds/shape.ts";
import { canLeadOn, kindOf, ownField } from "../kinds/traits.ts";
import type { Box, Size } from "./box.ts";

// The texts that lines must keep clear of. Their sizes are estimated, not measured, so that a file gives the same
// picture whatever fonts a machine has.

export interface Font {
  readonly size: number;
  readonly family: "text" | "code";
  readonly bold?: boolean;
  readonly italic?: boolean;
}

export const LABEL_FONT: Font = { size: 13, family: "text", bold: true };
export const SMALL_FONT: Font = { size: 11, family: "text" };
export const BADGE_FONT: Font = { size: 10, family: "text", bold: true };
export const CONDITION_FONT: Font = { ...SMALL_FONT, bold: true };
export const REMARK_FONT: Font = { ...SMALL_FONT, italic: true };
/** Between a condition and the remark after it. */
export const REMARK_GAP = 6;
export const BADGE_ICON_WIDTH = 10;
const BADGE_HEIGHT = 15;
const WIDEST_CAPTION = 190;

/** For where there is no font to measure with. It errs on the wide side. */
export function estimateWidth(text: string, font: Font): number {
  let ems = 0;
  for (const character of text) {
    const isWide = (character.codePointAt(0) ?? 0) > 0x2e80;
    ems += isWide
      ? 1
      : font.family === "code"
        ? 0.602
        : /[ ijl.,:;'|!tfr()]/.test(character)
          ? 0.33
          : /[A-Zmw]/.test(character)
            ? 0.74
            : 0.58;
  }
  return ems * font.size * (font.bold ? 1.05 : 1);
}

/** A connector's own label, followed by the conditions on which it is taken. */
export function connectorCaption(connector: Connector): string {
  const { label, when, if: condition, order, max, maxPer, onError, errorMatch } = connector;
  const value = (item: unknown): string => (item === true ? "yes" : item === false ? "no" : JSON.stringify(item));
  const parts = [
    label,
    when !== undefined && [when].flat().map(value).join(", "),
    condition !== undefined && `${order === undefined ? "" : `${order}. `}if ${condition}`,
    onError && `on ${onError === true ? "error" : onError}${errorMatch === undefined ? "" : ` /${errorMatch}/`}`,
    max !== undefined && `max ${max}${maxPer === "entry" ? " per entry" : ""}`,
  ];
  return oneLine(parts.filter(Boolean).join(" · "));
}

/** What is written on a connector. Either part may be empty. */
export interface Wording {
  /** When a run takes it. */
  readonly condition: string;
  /** Text that decides nothing. */
  readonly remark: string;
}

export interface Caption extends Size, Wording {}

function shortened(whole: string, font: Font, width: number): string {
  const characters = [...whole.slice(0, 200)];
  let text = characters.join("");
  while (estimateWidth(text, font) > width) {
    characters.pop();
    text = `${characters.join("").trimEnd()}…`;
  }
  return text;
}

/** What a connector's label says and how large it is, for the router, the layout and the painter alike. */
export function captionOf(store: DiagramStore, connector: Connector): Caption | undefined {
  const role = routeRoleOf(store, connector);
  const decides = role ? connectorCaption({ ...connector, label: role.isFallback ? "else" : undefined }) : "";
  const says = role ? oneLine(connector.label ?? "") : connectorCaption(connector);
  if (decides === "" && says === "") return undefined;
  const condition = shortened(decides, CONDITION_FONT, says ? WIDEST_CAPTION - 50 : WIDEST_CAPTION);
  const taken = estimateWidth(condition, CONDITION_FONT) + (decides && says ? REMARK_GAP : 0);
  const remark = says && shortened(says, REMARK_FONT, WIDEST_CAPTION - taken);
  const width = 2 * Math.ceil((taken + estimateWidth(remark, REMARK_FONT)) / 2) + 10;
  return { condition, remark, width, height: 18 };
}

/** A short note on a step's place in its workflow, or on one of its options. */
export interface Badge {
  readonly text: string;
  readonly hue: ColourName;
  readonly icon?: "start" | "fork" | "join";
  /** From the shape's top left corner. */
  readonly box: Box;
}

function fileBadge(file: string | undefined): string | undefined {
  const name = file?.slice(file.lastIndexOf("/") + 1);
  return name && (name.length > 28 ? `…${name.slice(-27)}` : name);
}

function optionTexts(shape: Shape): (string | false | undefined)[] {
  const { retry, timeoutMs, forEach, concurrency = 1 }: Partial<StepShape> = canLeadOn(shape) ? shape : {};
  const list = forEach?.match(/^packet\.(\w{1,12})$/)?.[1];
  return [
    forEach !== undefined && `${list ? `each of ${list}` : "for each"}${concurrency > 1 ? ` ×${concurrency}` : ""}`,
    retry && `retry ×${retry.attempts}`,
    timeoutMs !== undefined && (timeoutMs >= 1000 ? `≤ ${timeoutMs / 1000} s` : `≤ ${timeoutMs} ms`),
  ];
}

function listBadges(shape: Shape, role: StepRole | undefined): Omit<Badge, "box">[] {
  const { badges, hue = "orange" } = kindOf(shape).drawing;
  const inHue = (texts: (string | false | undefined)[], colour: ColourName): Omit<Badge, "box">[] =>
    texts.flatMap((text) => (text ? { text, hue: colour } : []));
  return [
    ...(role?.isStart ? [{ text: "start", hue: "green", icon: "start" } as const] : []),
    ...(role?.joins ? [{ text: "join", hue: "teal", icon: "join" } as const] : []),
    ...(role?.forks ? [{ text: "parallel", hue: "teal", icon: "fork" } as const] : []),
    ...inHue(badges?.(shape) ?? [], hue),
    ...inHue(optionTexts(shape), "orange"),
    ...inHue([fileBadge(linkedFile(shape))], "blue"),
  ];
}

/** Every line asks for the badges of all the shapes near it. */
const listed = new WeakMap<Shape, { readonly role: StepRole | undefined; readonly badges: Omit<Badge, "box">[] }>();

/** A shape's badges: in a diamond's empty corners, or in a row below. */
export function badgesOf(store: DiagramStore, shape: Shape, size: Size): Badge[] {
  const role = stepRoleOf(store, shape);
  let known = listed.get(shape);
  if (!known || known.role !== role) {
    known = { role, badges: listBadges(shape, role) };
    listed.set(shape, known);
  }
  if (known.badges.length === 0) return [];
  const corners = ownField(shape, "look") === "diamond" ? [0, size.height - BADGE_HEIGHT] : [];
  const cornerWidth = size.width * (0.5 - BADGE_HEIGHT / size.height) - 3;
  let x = 0;
  return known.badges.map((badge) => {
    const width = Math.ceil(estimateWidth(badge.text, BADGE_FONT)) + 12 + (badge.icon ? BADGE_ICON_WIDTH : 0);
    const y = width <= cornerWidth ? corners.shift() : undefined;
    const place = y === undefined ? { x, y: size.height + 4 } : { x: Math.floor(cornerWidth - width), y };
    if (y === undefined) x += width + 4;
    return { ...badge, box: { ...place, width, height: BADGE_HEIGHT } };
  });
}
