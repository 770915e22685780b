import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { commentsOf, keepComments, lostComments } from "../../common/diagram/comments.ts";
import { DiagramStore, isEmptyDiff } from "../../common/diagram/store.ts";
import type { Operation } from "../../common/edit/operation-schema.ts";
import { applyOperations } from "../../common/edit/operations.ts";
import { readDiagram } from "../../common/format/read.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { FileError } from "../platform/file-error.ts";
import { readBytes, readText, revisionOf, wholeDiagram, writeWhole } from "./diagram-file.ts";

export interface EditedFile {
  readonly changed: boolean;
  readonly losses?: readonly Diagnostic[];
}

/** Applies operations to a file, all or none. It throws an `EditError` or a `FileError`. */
export async function editFile(path: string, operations: readonly Operation[]): Promise<EditedFile> {
  const { text, revision } = await readText(path);
  const read = readDiagram(text);
  const store = new DiagramStore(wholeDiagram(read, `${path} cannot be edited`));
  const comments = commentsOf(store);
  if (isEmptyDiff(applyOperations(store, operations))) return { changed: false };
  // There is nobody to ask, so the comments of removed records stay in the file.
  keepComments(store, lostComments(comments, store));
  const written = writeDiagram(store);
  wholeDiagram(readDiagram(written), "The edit would leave a file that cannot be opened");
  if (revisionOf(await readBytes(path)) !== revision)
    throw new FileError(`${path} was changed by another program during the edit. Try again.`);
  await writeWhole(path, written);
  return { changed: true, losses: read.losses };
}
