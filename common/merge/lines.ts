import { diff3MergeRegions } from "node-diff3";
import { groupBy } from "../base/graph.ts";
import { cutAtAnchors } from "./anchors.ts";
import { linesOf } from "./markers.ts";

/** Pairs of equal lines times lines: about what diff3 does in a fraction of a second. */
const MOST_WORK = 50_000_000;

/** Lines that merged, or that the two sides want otherwise. */
export type Stretch = string | { readonly ours: string; readonly theirs: string };

/** Gives `merge` what lies between the lines with which all the versions start and end. */
function withinCommonEnds(versions: readonly string[][], merge: (...middles: string[][]) => Stretch[]): Stretch[] {
  const [first = []] = versions;
  const shortest = Math.min(...versions.map(({ length }) => length));
  const agreeAt = (index: number): boolean => versions.every((lines) => lines.at(index) === first.at(index));
  let [head, tail] = [0, 0];
  while (head < shortest && agreeAt(head)) head++;
  while (head + tail < shortest && agreeAt(-1 - tail)) tail++;
  const middle = merge(...versions.map((lines) => lines.slice(head, lines.length - tail)));
  return [first.slice(0, head).join(""), ...middle, first.slice(first.length - tail).join("")];
}

/** diff3 takes edits to neighbouring lines for a conflict. They are none if each side rewrote lines where they stood. */
function mergeNeighbours(base: string[], ours: string[], theirs: string[]): string | undefined {
  if (ours.length !== base.length || theirs.length !== base.length) return undefined;
  const oldLines = new Set(base);
  const lines = base.map((line, index) => {
    const [own, other] = [ours[index], theirs[index]];
    const changed = own === line ? other : other === line || other === own ? own : undefined;
    // A line that has only moved could be doubled or lost.
    return changed === line || !oldLines.has(changed ?? "") ? changed : undefined;
  });
  return lines.includes(undefined) ? undefined : lines.join("");
}

function mergeOverlap(base: string[], ours: string[], theirs: string[]): Stretch[] {
  const merged = mergeNeighbours(base, ours, theirs);
  if (merged !== undefined) return [merged];
  return withinCommonEnds([ours, theirs], (own, other) =>
    own.length + other.length === 0 ? [] : [{ ours: own.join(""), theirs: other.join("") }],
  );
}

/** diff3 weighs every pair of equal lines, which for the braces and blank lines of a long text takes minutes. */
function isTooSlow(base: string[], ours: string[], theirs: string[]): boolean {
  const copies = groupBy(base, (line) => line);
  const pairs = [...ours, ...theirs].reduce((sum, line) => sum + (copies.get(line)?.length ?? 0), 0);
  return pairs * base.length > MOST_WORK;
}

function mergePiece(versions: readonly string[][], mayCut: boolean): Stretch[] {
  return withinCommonEnds(versions, (base, ours, theirs) => {
    const [old, own, other] = [base.join(""), ours.join(""), theirs.join("")];
    if (own === old || other === old || own === other) return [own === old ? other : own];
    if (isTooSlow(base, ours, theirs))
      return mayCut
        ? cutAtAnchors([base, ours, theirs]).flatMap((piece) => mergePiece(piece, false))
        : mergeOverlap(base, ours, theirs);
    return diff3MergeRegions(ours, base, theirs).flatMap((region) =>
      region.stable ? region.bufferContent.join("") : mergeOverlap(region.oContent, region.aContent, region.bContent),
    );
  });
}

export function mergeLines(base: string, ours: string, theirs: string): Stretch[] {
  return mergePiece([base, ours, theirs].map(linesOf), true);
}
