import { groupBy } from "../../base/graph.ts";
import type { Size } from "../box.ts";

/** A connector between two steps, as layout sees it. */
export interface Link {
  readonly from: string;
  readonly to: string;
  readonly isError: boolean;
  /** From 0 to 1: how much it looks like the way that things usually go. */
  readonly usualness: number;
  readonly label?: Size;
}

/** `rank` counts along the flow. Lane 0 is the main path, and errors go to the lanes above 0. */
export interface Cell {
  readonly rank: number;
  readonly lane: number;
}

/** The links that lead on: neither error routes nor those that close a loop. */
function onwardLinks(roots: readonly string[], leaving: ReadonlyMap<string, Link[]>): Map<string, Link[]> {
  const onward = new Map<string, Link[]>();
  const open = new Set<string>();
  const visit = (id: string): void => {
    if (onward.has(id)) return;
    open.add(id);
    const links = (leaving.get(id) ?? []).filter(({ to, isError }) => !isError && !open.has(to));
    onward.set(id, links);
    for (const { to } of links) visit(to);
    open.delete(id);
  };
  for (const id of roots) visit(id);
  return onward;
}

/** Puts the main path in one lane, and each branch in the nearest lane beside it that has room. */
export function assignLanes(
  ids: readonly string[],
  links: readonly Link[],
  start: string | undefined,
): Map<string, Cell> {
  const usualFirst = links.toSorted((a, b) => b.usualness - a.usualness);
  const [leaving, entering] = [groupBy(usualFirst, ({ from }) => from), groupBy(links, ({ to }) => to)];
  const roots = [...ids.filter((id) => id === start), ...ids.filter((id) => !entering.has(id)), ...ids];
  const onward = onwardLinks(roots, leaving);
  const hasErrors = links.some(({ isError }) => isError);
  const cells = new Map<string, Cell>();
  const taken = new Set<string>();

  /** The longest way on through steps that have no cell yet. One that only loops back is a last resort. */
  const chainFrom = (first: string): string[] => {
    const ways = new Map<string, { score: number; next?: string }>();
    const scoreOf = (id: string): number => {
      const known = ways.get(id);
      if (known) return known.score;
      const loopsBack = onward.get(id)?.length === 0 && leaving.get(id)?.some(({ isError }) => !isError);
      let way: { score: number; next?: string } | undefined;
      for (const { to, usualness } of onward.get(id) ?? []) {
        const score = cells.has(to) ? -Infinity : 1 + usualness / 8 + scoreOf(to);
        if (score > (way?.score ?? -Infinity)) way = { score, next: to };
      }
      way ??= { score: loopsBack ? -ids.length : 0 };
      ways.set(id, way);
      return way.score;
    };
    scoreOf(first);
    const chain: string[] = [];
    for (let id: string | undefined = first; id !== undefined; id = ways.get(id)?.next) chain.push(id);
    return chain;
  };

  const cellsAt = (some: readonly Link[] = [], end: "from" | "to"): Cell[] =>
    some.flatMap((link) => cells.get(link[end]) ?? []).sort((a, b) => a.rank - b.rank);

  const place = (first: string, isError: boolean): string[] => {
    const chain = chainFrom(first);
    const parents = cellsAt(entering.get(first), "from");
    const parent = parents[parents.length >> 1];
    const join = cellsAt(
      leaving.get(chain.at(-1) ?? first)?.filter((link) => !link.isError),
      "to",
    ).at(-1);
    const from = parent?.rank ?? (join ? join.rank - chain.length : 0);
    const room = parent && join ? join.rank - from : 0;
    // A branch that comes back to the path starts a rank on; any other starts level with the step that it leaves.
    const begin = room > chain.length ? from + 1 : from;
    const way = room < 0 && chain.length <= 1 - room ? -1 : 1;
    const span = Array.from({ length: Math.max(chain.length, room - 1) }, (_, index) => begin + way * index);
    const base = parent?.lane ?? 0;
    const sides = isError ? [1] : base !== 0 ? [Math.sign(base)] : hasErrors ? [-1] : [1, -1];
    const isFree = (lane: number): boolean => span.every((rank) => !taken.has(`${rank} ${lane}`));
    let lane = cells.size === 0 ? 0 : undefined;
    for (let step = 1; lane === undefined; step++)
      lane = sides.map((side) => (isError ? Math.max(0, base) : base) + side * step).find(isFree);
    for (const rank of span) taken.add(`${rank} ${lane}`);
    for (const [index, id] of chain.entries()) cells.set(id, { rank: begin + way * index, lane });
    return chain;
  };

  // The last steps of a chain branch first, so that a long branch from further back goes round theirs.
  const branch = (chain: readonly string[], isError: boolean): void => {
    for (const id of chain.toReversed())
      for (const link of leaving.get(id) ?? [])
        if (!cells.has(link.to) && (isError || !link.isError)) branch(place(link.to, isError), isError);
  };
  for (const root of roots) {
    if (cells.has(root)) continue;
    branch(place(root, false), false);
    branch([...cells.keys()].reverse(), true);
  }
  return cells;
}
