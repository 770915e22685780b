// Divides a project's files into as many boxes as one can take in at a glance.
import { posix } from "node:path";
import { components, groupBy } from "../../../common/base/graph.ts";

/** Paths are from the project's folder, with forward slashes. */
export interface Box {
  /** A folder, or one file. */
  readonly path: string;
  readonly isFile: boolean;
  readonly files: readonly string[];
}

export interface Import {
  readonly from: string;
  readonly to: string;
}

export interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly count: number;
}

/** How much some files matter to the picture. */
type Weigh = (files: readonly string[]) => number;

const FEWEST = 5;
const MOST = 20;

export function arrowsAmong(boxes: readonly Box[], imports: readonly Import[]): Arrow[] {
  const owners = new Map(boxes.flatMap((box) => box.files.map((file) => [file, box])));
  return [...groupBy(imports, ({ from }) => owners.get(from))].flatMap(([from, own]) =>
    [...groupBy(own, ({ to }) => owners.get(to))].flatMap(([to, { length: count }]) =>
      from && to && from !== to ? { from, to, count } : [],
    ),
  );
}

function folderBox(files: readonly string[]): Box {
  let path = posix.dirname(files[0] ?? ".");
  for (const file of files) while (path !== "." && !file.startsWith(`${path}/`)) path = posix.dirname(path);
  return { path, isFile: false, files };
}

/** A box's weightiest folders as boxes of their own, at most `room` of them, and what is left in it. */
function opened(box: Box, room: number, weigh: Weigh): Box[] {
  const start = box.path === "." ? 0 : box.path.length + 1;
  const byFolder = groupBy(box.files, (file) => file.slice(start, Math.max(start, file.indexOf("/", start))));
  const own = byFolder.get("") ?? [];
  byFolder.delete("");
  const folders = [...byFolder.values()].sort((a, b) => weigh(b) - weigh(a));
  const rest = [...own, ...folders.slice(room).flat()];
  return [...folders.slice(0, room).map(folderBox), ...(rest.length > 0 ? [{ ...box, files: rest }] : [])];
}

/** The project's own folders are its authors' idea of its parts. One that holds much of the code is opened too. */
function folderBoxes(top: Box, packages: ReadonlySet<string>, weigh: Weigh): Box[] {
  const isInPackage = (folder: string): boolean =>
    folder !== "." && (packages.has(folder) || isInPackage(posix.dirname(folder)));
  const boxes = new Set([top]);
  for (const box of boxes) {
    const isLarge = box.files.length > Math.max(MOST, top.files.length / 3);
    const staysWhole = boxes.size >= FEWEST && (!isLarge || isInPackage(box.path));
    const parts = staysWhole ? [] : opened(box, Math.max(0, MOST - boxes.size), weigh);
    if (parts.length < 2) continue;
    boxes.delete(box);
    for (const part of parts) boxes.add(part);
  }
  return [...boxes];
}

/** How many boxes are in a circle with another, less one for each circle. */
function tangleOf(boxes: readonly Box[], imports: readonly Import[]): number {
  const leaving = groupBy(arrowsAmong(boxes, imports), ({ from }) => from);
  return boxes.length - components(boxes, (box) => leaving.get(box)?.map(({ to }) => to) ?? []).length;
}

/**
 * The files at the top are often both the entry and what everything shares, which as one box would close circles that
 * the code does not have. The most imported get boxes of their own, as far as that helps or the picture is bare.
 */
export function chooseBoxes(
  files: readonly string[],
  imports: readonly Import[],
  packages: ReadonlySet<string>,
): Box[] {
  const top = folderBox(files);
  const users = groupBy(imports, ({ to }) => to);
  // A folder of one file that everything imports says more than a larger one that nothing does.
  const weigh: Weigh = (some) => some.reduce((sum, file) => sum + 1 + (users.get(file)?.length ?? 0), 0);
  const boxes = folderBoxes(top, packages, weigh);
  const others = boxes.filter(({ path }) => path !== top.path);
  const weight = (file: string): number => (/(^|\/)index\.\w+$/.test(file) ? -1 : (users.get(file)?.length ?? 0));
  const loose = boxes.find(({ path }) => path === top.path)?.files.toSorted((a, b) => weight(b) - weight(a)) ?? [];
  // One file always stays in the folder's box, which takes in those that are added later.
  const choices = loose.slice(0, MOST + 1 - boxes.length).map((_, count) => {
    const singled = loose.slice(0, count).map((path) => ({ path, isFile: true, files: [path] }));
    const choice = [...others, ...singled, { ...top, files: loose.slice(count) }];
    const tidiness = count === loose.length - 1 && choice.length <= 10 ? -10 : 0;
    return {
      choice,
      cost: count + tidiness + 2 * tangleOf(choice, imports) + 10 * Math.max(0, FEWEST - choice.length),
    };
  });
  const [best] = choices.sort((a, b) => a.cost - b.cost);
  return (best?.choice ?? boxes).sort((a, b) => (a.path < b.path ? -1 : 1));
}
