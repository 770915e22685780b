import { groupBy } from "../../base/graph.ts";
import { type Box, type Size, union } from "../box.ts";
import { GRID } from "../placement.ts";
import type { Cell, Link } from "./lanes.ts";

/** The canvas that a workflow should fill. It is fixed, so that the app and the command line lay a file out alike. */
const WINDOW: Size = { width: 1040, height: 720 };
/** A workflow that shows at this zoom reads well enough as it is. */
const READABLE = 0.7;
const MOST_ELONGATED = 2.4;
const GAP = { steps: 56, lanes: 56, bands: 72, aroundLabel: 44, line: 16 };

/** A way to set ranks out: across or downwards, turning back after every `perBand`. */
interface Fold {
  readonly isDownward: boolean;
  readonly perBand: number;
}

interface Slot {
  readonly band: number;
  readonly lane: number;
  readonly column: number;
}

function raise(values: number[], index: number, value: number): void {
  values[index] = Math.max(values[index] ?? 0, value);
}

/** The middles of tracks that have these sizes and these gaps after them. */
function middles(sizes: readonly number[], gapAfter: (index: number) => number): number[] {
  let position = 0;
  return Array.from(sizes, (size = 0, index) => {
    const middle = position + size / 2;
    position += size + Math.ceil(gapAfter(index) / GRID) * GRID;
    return middle;
  });
}

function boxesFor(
  sizes: ReadonlyMap<string, Size>,
  cells: ReadonlyMap<string, Cell>,
  links: readonly Link[],
  { isDownward, perBand }: Fold,
): Map<string, Box> {
  const [along, across] = isDownward ? (["height", "width"] as const) : (["width", "height"] as const);
  const slots = new Map<string, Slot>();
  for (const [id, { rank, lane }] of cells) {
    const band = Math.floor(rank / perBand);
    slots.set(id, { band, lane, column: band % 2 ? perBand - 1 - (rank % perBand) : rank % perBand });
  }
  const ordered = [...slots].sort(([, a], [, b]) => a.band - b.band || a.lane - b.lane);
  const rows = [...groupBy(ordered, ([, { band, lane }]) => `${band} ${lane}`).values()];
  const rowOf = new Map(rows.flatMap((row, index) => row.map(([id]) => [id, index] as const)));

  const [lengths, columnGaps, columnLines]: [number[], number[], number[]] = [[], [], []];
  const [breadths, rowGaps, rowLines]: [number[], number[], number[]] = [[], [], []];
  for (const [id, { column }] of slots) {
    raise(lengths, column, sizes.get(id)?.[along] ?? 0);
    raise(breadths, rowOf.get(id) ?? 0, sizes.get(id)?.[across] ?? 0);
  }
  for (const { from, to, label } of links) {
    const [column = 0, endColumn = 0] = [slots.get(from)?.column, slots.get(to)?.column];
    const [row = 0, endRow = 0] = [rowOf.get(from), rowOf.get(to)];
    const gapTowards = (index: number, end: number): number => Math.max(0, end < index ? index - 1 : index);
    const isNext = Math.abs(column - endColumn) + Math.abs(row - endRow) === 1;
    if (label && row === endRow && isNext)
      raise(columnGaps, Math.min(column, endColumn), label[along] + GAP.aroundLabel);
    else if (label && (column === endColumn || row === endRow))
      raise(rowGaps, gapTowards(row, endRow), label[across] + GAP.aroundLabel);
    // Any other line needs a track of its own beside the step that it leaves.
    if (isNext) continue;
    const [rowGap, columnGap] = [gapTowards(row, endRow), gapTowards(column, endColumn)];
    if (Math.abs(column - endColumn) > 1 || row === endRow) rowLines[rowGap] = (rowLines[rowGap] ?? 0) + 1;
    if (Math.abs(row - endRow) > 1) columnLines[columnGap] = (columnLines[columnGap] ?? 0) + 1;
  }
  const forLines = (count = 0): number => GAP.line * Math.max(0, Math.min(count, 6) - 1);
  const bandOf = (row: number): number | undefined => rows[row]?.[0]?.[1].band;
  const alongs = middles(lengths, (column) =>
    Math.max(GAP.steps + forLines(columnLines[column]), columnGaps[column] ?? 0),
  );
  const acrosses = middles(breadths, (row) =>
    Math.max((bandOf(row) === bandOf(row + 1) ? GAP.lanes : GAP.bands) + forLines(rowLines[row]), rowGaps[row] ?? 0),
  );
  const boxes = new Map<string, Box>();
  for (const [id, { width, height }] of sizes) {
    const [a = 0, b = 0] = [alongs[slots.get(id)?.column ?? 0], acrosses[rowOf.get(id) ?? 0]];
    boxes.set(id, { x: (isDownward ? b : a) - width / 2, y: (isDownward ? a : b) - height / 2, width, height });
  }
  return boxes;
}

/** Gives cells their places: left to right if that fits the window, else downwards or winding, whichever shows larger. */
export function fold(
  sizes: ReadonlyMap<string, Size>,
  lanes: ReadonlyMap<string, Cell>,
  links: readonly Link[],
): Map<string, Box> {
  const ranks = [...new Set([...lanes.values()].map(({ rank }) => rank))].sort((a, b) => a - b);
  const cells = new Map([...lanes].map(([id, { rank, lane }]) => [id, { lane, rank: ranks.indexOf(rank) }]));
  const lengths = new Set([ranks.length]);
  for (let perBand = 3; perBand < ranks.length - 1; perBand = Math.ceil(perBand * 1.1)) lengths.add(perBand);
  let best = { boxes: new Map<string, Box>(), merit: -Infinity };
  for (const perBand of lengths) {
    const bandOf = (id: string): number => Math.floor((cells.get(id)?.rank ?? 0) / perBand);
    const severed = links.filter(({ from, to }) => bandOf(from) !== bandOf(to)).length;
    const turns = Math.ceil(ranks.length / perBand) - 1;
    for (const isDownward of [false, true]) {
      const boxes = boxesFor(sizes, cells, links, { isDownward, perBand });
      const { width, height } = union(boxes.values());
      const zoom = Math.min(READABLE, WINDOW.width / width, WINDOW.height / height);
      const isStrip = (zoom < READABLE || turns > 0) && Math.max(width / height, height / width) > MOST_ELONGATED;
      // A turn costs the reader something, and more if it parts a branch from its path.
      const merit =
        (zoom * (isStrip ? 0.6 : 1) * (turns > 0 ? 0.8 : 1) * (isDownward ? 0.98 : 1)) /
        (1 + (severed - turns) / links.length + turns / (4 * ranks.length));
      if (merit > best.merit) best = { boxes, merit };
    }
  }
  return best.boxes;
}
