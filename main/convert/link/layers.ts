// Which arrows of a map point down, and which of them are worth drawing.
import { groupBy, reachable } from "../../../common/base/graph.ts";
import type { Arrow, Box } from "./boxes.ts";

export interface Layers {
  /** These hold no circle, so they say which box lies above which. */
  readonly down: readonly Arrow[];
  readonly up: readonly Arrow[];
}

/** The boxes from the top, so that few imports point up. Each is moved to its best place until none can do better. */
function ranked(arrows: readonly Arrow[]): Box[] {
  const leaving = groupBy(arrows, ({ from }) => from);
  const count = (from: Box, to: Box): number => leaving.get(from)?.find((arrow) => arrow.to === to)?.count ?? 0;
  const boxes = [...new Set(arrows.flatMap(({ from, to }) => [from, to]))];
  const surplus = (box: Box): number => boxes.reduce((sum, other) => sum + count(box, other) - count(other, box), 0);
  let order = boxes.toSorted((a, b) => surplus(b) - surplus(a));
  for (let hasMoved = true; hasMoved; ) {
    hasMoved = false;
    for (const box of boxes) {
      const others = order.filter((other) => other !== box);
      const costs = [0];
      for (const other of others) costs.push((costs.at(-1) ?? 0) + count(box, other) - count(other, box));
      const least = Math.min(...costs);
      if (costs[order.indexOf(box)] === least) continue;
      order = others.toSpliced(costs.indexOf(least), 0, box);
      hasMoved = true;
    }
  }
  return order;
}

export function inLayers(arrows: readonly Arrow[]): Layers {
  const order = ranked(arrows);
  const pointsDown = ({ from, to }: Arrow): boolean => order.indexOf(from) < order.indexOf(to);
  return { down: arrows.filter(pointsDown), up: arrows.filter((arrow) => !pointsDown(arrow)) };
}

/** Leaves out each arrow whose end a chain of the others, and of `fixed`, reaches too. The thinnest go first. */
function needed(arrows: readonly Arrow[], fixed: readonly Arrow[]): Arrow[] {
  const leaving = groupBy([...arrows, ...fixed], ({ from }) => from);
  const kept = new Set([...arrows, ...fixed]);
  const next = (box: Box): Box[] => (leaving.get(box) ?? []).filter((arrow) => kept.has(arrow)).map(({ to }) => to);
  for (const arrow of arrows.toSorted((a, b) => a.count - b.count)) {
    kept.delete(arrow);
    if (!reachable([arrow.from], next).has(arrow.to)) kept.add(arrow);
  }
  return arrows.filter((arrow) => kept.has(arrow));
}

/** Only arrows that point down can stand for one that does: in a circle, any chain would. */
export function withoutImplied({ down, up }: Layers): Layers {
  const kept = needed(down, []);
  return { down: kept, up: needed(up, kept) };
}
