import type { FolderEntry, GitMark, GitStatus } from "../../../common/protocol/folder.ts";

/** A line of the explorer. */
export interface TreeRow extends FolderEntry {
  /** Relative to the open folder, with forward slashes. */
  readonly path: string;
  readonly level: number;
  readonly expanded?: boolean;
  /** For a folder, the mark of what has changed within it. */
  readonly mark?: GitMark;
}

/** The folders that lead to a relative path, outermost first. */
export function foldersAbove(path: string): string[] {
  const names = path.split("/");
  return names.slice(1).map((_, index) => names.slice(0, index + 1).join("/"));
}

/** The marks that folders take from what they hold. */
function marksOfFolders(marks: GitStatus["marks"]): Map<string, GitMark> {
  const found = new Map<string, GitMark>();
  for (const [path, mark] of marks) {
    if (mark === "ignored") continue;
    const own = mark === "deleted" ? "modified" : mark;
    for (const folder of foldersAbove(path)) {
      const other = found.get(folder) ?? own;
      found.set(folder, other === own ? own : [own, other].includes("conflict") ? "conflict" : "modified");
    }
  }
  return found;
}

/** The rows in view, from what each folder holds. The open folder's own path is "". */
export function rowsOf(
  listings: ReadonlyMap<string, readonly FolderEntry[]>,
  expanded: ReadonlySet<string>,
  marks: GitStatus["marks"],
): TreeRow[] {
  const [own, ofFolders] = [new Map(marks), marksOfFolders(marks)];
  const rowsIn = (folder: string, level: number, inherited?: GitMark): TreeRow[] =>
    (listings.get(folder) ?? []).flatMap((entry) => {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      const mark = own.get(entry.isFolder ? `${path}/` : path) ?? own.get(path) ?? inherited;
      if (!entry.isFolder) return { ...entry, path, level, mark };
      const row = { ...entry, path, level, expanded: expanded.has(path), mark: mark ?? ofFolders.get(path) };
      return row.expanded ? [row, ...rowsIn(path, level + 1, mark)] : row;
    });
  return rowsIn("", 1, own.get(""));
}
