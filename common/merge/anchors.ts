import { groupBy } from "../base/graph.ts";

/** Where one line is in each of several versions of a text. */
type Anchor = readonly number[];

/** The longest choice of anchors whose places in one version ascend. */
function ascending(anchors: readonly Anchor[], version: number): Anchor[] {
  interface Chain {
    readonly anchor: Anchor;
    readonly before?: Chain;
  }
  const shortestFirst: Chain[] = [];
  for (const anchor of anchors) {
    let [low, high] = [0, shortestFirst.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((shortestFirst[middle]?.anchor[version] ?? 0) < (anchor[version] ?? 0)) low = middle + 1;
      else high = middle;
    }
    shortestFirst[low] = { anchor, before: shortestFirst[low - 1] };
  }
  const chosen: Anchor[] = [];
  for (let chain = shortestFirst.at(-1); chain; chain = chain.before) chosen.push(chain.anchor);
  return chosen.reverse();
}

/** Cuts versions into matching pieces, before each line that they all hold once and in the same order. */
export function cutAtAnchors(versions: readonly string[][]): string[][][] {
  const places = versions.map((lines) => groupBy(lines.keys(), (index) => lines[index]));
  const unique = (versions[0] ?? [])
    .filter((line) => places.every((found) => found.get(line)?.length === 1))
    .map((line) => places.map((found) => found.get(line)?.[0] ?? 0));
  const anchors = versions.reduce<Anchor[]>((kept, _, version) => ascending(kept, version), unique);
  return [undefined, ...anchors].map((from, piece) =>
    versions.map((lines, version) => lines.slice(from?.[version], anchors[piece]?.[version])),
  );
}
