import { oneLine } from "../base/text.ts";
import type { Connector, Shape } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import type { StepShape } from "../kinds/shape.ts";
import { canLeadOn, isMarkedStart, kindOf } from "../kinds/traits.ts";
import type { Box, Size } from "./box.ts";

// The texts that lines must keep clear of. Their sizes are estimated, not measured, so that a file gives the same
// picture whatever fonts a machine has.

export interface Font {
  readonly size: number;
  readonly family: "text" | "code";
  readonly bold?: boolean;
}

export const LABEL_FONT: Font = { size: 13, family: "text", bold: true };
export const SMALL_FONT: Font = { size: 11, family: "text" };
export const BADGE_FONT: Font = { size: 10, family: "text", bold: true };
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

export interface Caption extends Size {
  readonly text: string;
}

/** What a connector's label says and how large it is, for the router, the layout and the painter alike. */
export function captionOf(_diagram: DiagramStore, connector: Connector): Caption | undefined {
  const whole = connectorCaption(connector);
  if (whole === "") return undefined;
  const characters = [...whole.slice(0, 200)];
  let text = characters.join("");
  while (estimateWidth(text, SMALL_FONT) > WIDEST_CAPTION) {
    characters.pop();
    text = `${characters.join("").trimEnd()}…`;
  }
  return { text, width: 2 * Math.ceil(estimateWidth(text, SMALL_FONT) / 2) + 10, height: 18 };
}

/** Short notes on a step's options, shown under it. */
function badgeTexts(shape: Shape): string[] {
  const { retry, timeoutMs, forEach, concurrency }: Partial<StepShape> = canLeadOn(shape) ? shape : {};
  return [
    isMarkedStart(shape) && "start",
    ...(kindOf(shape).drawing.badges?.(shape) ?? []),
    retry && `retry ×${retry.attempts}`,
    timeoutMs !== undefined && (timeoutMs >= 1000 ? `≤ ${timeoutMs / 1000} s` : `≤ ${timeoutMs} ms`),
    forEach !== undefined && (concurrency ? `each ×${concurrency}` : "each"),
  ].filter((badge) => typeof badge === "string");
}

/** A shape's badges, each with its box from the shape's top left corner. */
export function badgesOf(shape: Shape, size: Size): { text: string; box: Box }[] {
  let x = 0;
  return badgeTexts(shape).map((text) => {
    const box = { x, y: size.height + 4, width: Math.ceil(estimateWidth(text, BADGE_FONT)) + 12, height: 15 };
    x += box.width + 4;
    return { text, box };
  });
}
