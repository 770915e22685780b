import { signal } from "@preact/signals";
import { absolutePath, isAbsolutePath } from "../../../common/base/paths.ts";
import { linkedCode } from "../../../common/diagram/linked-code.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { LinkedText, LinkedWrite } from "../../../common/protocol/documents.ts";
import { folderOf } from "../paths.ts";

export interface Link {
  /** As the shapes name it. */
  readonly file: string;
  readonly path: string;
  readonly code?: string;
}

/** The files that a diagram links. `home` is its path: without one, only absolute links lead anywhere. */
export function linksOf(diagram: Diagram, home: string | undefined): Link[] {
  return [...linkedCode(diagram)].flatMap(([file, code]) =>
    home === undefined && !isAbsolutePath(file) ? [] : { file, code, path: absolutePath(folderOf(home ?? ""), file) },
  );
}

/** What an open diagram knows of the files of its linked shapes. */
export class LinkedFiles {
  /** What each held when it was last read or written, by path. It outlasts the link, which Undo may bring back. */
  readonly known = new Map<string, LinkedText>();
  /** The paths that are linked now. */
  readonly paths = signal<readonly string[]>([]);
  /** Those that have changed both here and on disk. */
  readonly conflicts = signal<readonly Link[]>([]);
  /** Unsaved text whose file has gone, by the revision that it had. It may turn up in another place. */
  readonly orphans = new Map<string | undefined, string>();

  get revisions(): Record<string, string> {
    // JSON would drop the entry of a missing file, which must be watched too.
    return Object.fromEntries(this.paths.value.map((path) => [path, this.known.get(path)?.revision ?? ""]));
  }

  isEdited({ path, code }: Link): boolean {
    return code !== undefined && code !== this.known.get(path)?.text;
  }

  editsAmong(links: readonly Link[]): LinkedWrite[] {
    return links
      .filter((link) => this.isEdited(link))
      .map(({ path, code = "" }) => ({ path, text: code, expected: this.known.get(path)?.revision }));
  }
}
