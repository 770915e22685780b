import type { Connector } from "../../diagram/model.ts";
import {
  type Box,
  between,
  bottom,
  centre,
  centredAt,
  distance,
  gapBetween,
  grown,
  overlaps,
  type Point,
  right,
  type Size,
  spanning,
} from "../box.ts";
import { isSloped, onOutline, sideTowards, type Terminal } from "../outline.ts";
import { HEAD_ROOM, LABEL_ROOM } from "./labels.ts";
import { ROOM } from "./lattice.ts";
import { CORNER_ROOM } from "./ports.ts";
import { bordersOf, type Surroundings } from "./surroundings.ts";

/** One level or upright stretch between two shapes that face each other, with its label in the middle. */
export interface Direct {
  readonly line: [Point, Point];
  readonly label?: Box;
  /** What no other line or label may enter. */
  readonly claims: readonly Box[];
}

/** A quick test that rules most connectors out. */
export function standAcross({ from, to }: { readonly from: Terminal; readonly to: Terminal }): boolean {
  // Written out, because it is asked of every long line that passes a short one.
  const [a, b] = [from.box, to.box];
  return (a.x - right(b) <= 0.5 && b.x - right(a) <= 0.5) || (a.y - bottom(b) <= 0.5 && b.y - bottom(a) <= 0.5);
}

/** The direct line that a connector would have if nothing were in the way. */
export function directBetween(connector: Connector, from: Terminal, to: Terminal, label?: Size): Direct | undefined {
  const gap = gapBetween(from.box, to.box);
  const isLevel = gap.x > gap.y;
  const room = label ? (isLevel ? label.width : label.height) + 2 * HEAD_ROOM : 0;
  if (Math.max(gap.x, gap.y) <= room || connector.via?.length || connector.route === "straight") return undefined;
  // The line keeps to the middle of the end that has less choice.
  const choice = (end: Terminal): number =>
    isSloped(end) ? 0.5 : Math.max(0.5, (isLevel ? end.box.height : end.box.width) / 2 - CORNER_ROOM);
  const [narrow, wide] = choice(from) <= choice(to) ? [from, to] : [to, from];
  const [{ x, y }, other] = [centre(narrow.box), centre(wide.box)];
  if (Math.abs(isLevel ? y - other.y : x - other.x) > choice(wide)) return undefined;
  const facing = (a: Box, b: Box): Point =>
    isLevel ? { x: a.x < b.x ? right(a) : a.x, y } : { x, y: a.y < b.y ? bottom(a) : a.y };
  const [start, end] = [facing(from.box, to.box), facing(to.box, from.box)];
  const [exit, entry] = [sideTowards(start, end), sideTowards(end, start)];
  if ((connector.fromSide ?? exit) !== exit || (connector.toSide ?? entry) !== entry) return undefined;
  const length = distance(start, end);
  const box = label && centredAt(between(start, end, Math.min(0.5, (room / 2 + 56) / length)), label);
  return {
    line: [onOutline(from, exit, start), onOutline(to, entry, end)],
    label: box,
    claims: [grown(spanning(start, end), ROOM.least), ...(box ? [grown(box, LABEL_ROOM)] : [])],
  };
}

export function clashes(a: Direct, b: Direct): boolean {
  return a.claims.some((claim) => b.claims.some((other) => overlaps(claim, other)));
}

export function isClear({ line: [start, end], claims }: Direct, { solids, texts, frames }: Surroundings): boolean {
  const [strip, label] = claims;
  const followsBorder = ([a, b]: [Point, Point]): boolean =>
    [(a.y === b.y) === (start.y === end.y) && strip, label].some((claim) => claim && overlaps(spanning(a, b), claim));
  return (
    ![...solids, ...texts].some((box) => claims.some((claim) => overlaps(box, claim))) &&
    !frames.flatMap(bordersOf).some(followsBorder)
  );
}
