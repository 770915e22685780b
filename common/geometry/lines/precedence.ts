import { type Connector, compareText } from "../../diagram/model.ts";
import { contentOf } from "../../diagram/pair-connectors.ts";
import { centre, gapBetween } from "../box.ts";
import type { Terminal } from "../outline.ts";

/** Decides which of two connectors is routed first. It depends on what is saved alone, never on ids or the order of edits. */
export interface Precedence {
  readonly connector: Connector;
  readonly ranks: readonly number[];
}

/** Among equals, an order by name would make each of a long chain wait for the one before it. */
function scattered(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1) >>> 3;
  return hash;
}

/** First what the user has placed, then a diamond's branches, then the short before the long, and loops last. */
export function precedenceOf(connector: Connector, from: Terminal, to: Terminal): Precedence {
  const isPlaced = connector.via?.length || connector.route === "straight";
  const hasSide = connector.fromSide ?? connector.toSide;
  const gap = gapBetween(from.box, to.box);
  const [start, end] = [centre(from.box), centre(to.box)];
  const ranks = [
    isPlaced ? 0 : hasSide ? 1 : from.box === to.box ? 4 : from.look === "diamond" ? 2 : 3,
    Math.floor(16 * Math.log2(64 + Math.max(0, gap.x) + Math.max(0, gap.y))),
    Number(Boolean(connector.onError)),
    Number(end.x + end.y < start.x + start.y),
    scattered(`${connector.from} ${connector.to}`),
  ];
  return { connector, ranks };
}

export function goesBefore(a: Precedence, b: Precedence): boolean {
  for (const [index, rank] of a.ranks.entries()) if (rank !== b.ranks[index]) return rank < (b.ranks[index] ?? 0);
  const [first, second] = [a.connector, b.connector];
  const saved = (connector: Connector): string => contentOf({ ...connector, labelAt: undefined });
  return (compareText(saved(first), saved(second)) || compareText(first.id, second.id)) < 0;
}
