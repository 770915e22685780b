import { dirname, resolve } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { commentsOf, keepComments, lostComments } from "../../../common/diagram/comments.ts";
import { linkedCode, linkedFile } from "../../../common/diagram/linked-code.ts";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import { DiagramStore, EditError, isEmptyDiff } from "../../../common/diagram/store.ts";
import { isRefactoring, type Operation } from "../../../common/edit/operation-schema.ts";
import { applyOperations } from "../../../common/edit/operations.ts";
import { updateShape } from "../../../common/edit/shapes.ts";
import { readDiagram } from "../../../common/format/read.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import type { LinkedWrite } from "../../../common/protocol/documents.ts";
import { FileError } from "../../platform/file-error.ts";
import { readBytes, readText, revisionOf, wholeDiagram, writeWhole } from "../../workspace/diagram-file.ts";
import { readLinked, withLinkedFiles, writeLinked } from "../../workspace/linked-files.ts";
import { type Answering, refactor } from "./refactor.ts";

export interface EditedFile {
  readonly changed: boolean;
  readonly losses?: readonly Diagnostic[];
}

/** Completes the moves of code between the diagram and files, and gives what is to be written to those. */
async function settleLinks(before: Diagram, store: DiagramStore, folder: string): Promise<LinkedWrite[]> {
  const writes = new Map<string, LinkedWrite>();
  const known = linkedCode(before);
  for (const shape of [...store.shapes.values()]) {
    const was = before.shapes.get(shape.id);
    const [file, earlier] = [linkedFile(shape), linkedFile(was)];
    if (shape.code === undefined || (file === earlier && (file === undefined || shape.code === was?.code))) continue;
    const isMoving = was !== undefined && file !== earlier && shape.code === was.code;
    const text = isMoving
      ? (await import("./move-code.ts")).movedCode(withShape(store, was), folder, was, file).code
      : shape.code;
    if (file === undefined) {
      updateShape(store, shape.id, { code: text });
      continue;
    }
    const path = resolve(folder, file);
    const old = known.get(file);
    const found = file === earlier ? undefined : (await readLinked(path)).text;
    if (found !== undefined && text.trim() === "") continue;
    if (found !== undefined && found !== text)
      throw new EditError(
        `${file} holds other code than "${shape.id}". To link it in place of that, unset "code" too.`,
      );
    writes.set(path, { path, text, expected: old === undefined ? undefined : revisionOf(old) });
  }
  return [...writes.values()];
}

/** The edited diagram with one shape as it was, so that shapes which move out together import each other. */
function withShape(after: Diagram, was: Shape): Diagram {
  return { settings: after.settings, shapes: new Map(after.shapes).set(was.id, was), connectors: after.connectors };
}

/** Says whether anything has changed. */
export async function applyAll(
  store: DiagramStore,
  operations: readonly Operation[],
  compilerFor: () => Promise<Answering>,
): Promise<boolean> {
  let done = 0;
  for (const [index, operation] of operations.entries()) {
    if (!isRefactoring(operation)) continue;
    applyOperations(store, operations.slice(done, index), done);
    done = index + 1;
    await refactor(store, operation, done, await compilerFor());
  }
  return !isEmptyDiff(applyOperations(store, operations.slice(done), done)) || done > 0;
}

/** Applies operations to a file, all or none. It throws an `EditError` or a `FileError`. */
export async function editFile(
  path: string,
  operations: readonly Operation[],
  compilerFor: () => Promise<Answering>,
): Promise<EditedFile> {
  const { text, revision } = await readText(path);
  const read = readDiagram(text);
  const stored = wholeDiagram(read, `${path} cannot be edited`);
  const before = await withLinkedFiles(stored, path);
  const store = new DiagramStore(before);
  const comments = commentsOf(store);
  if (!(await applyAll(store, operations, compilerFor))) return { changed: false };
  // There is nobody to ask, so the comments of removed records stay in the file.
  keepComments(store, lostComments(comments, store));
  const writes = await settleLinks(before, store, dirname(path));
  const written = writeDiagram(store);
  wholeDiagram(readDiagram(written), "The edit would leave a file that cannot be opened");
  if (revisionOf(await readBytes(path)) !== revision)
    throw new FileError(`${path} was changed by another program during the edit. Try again.`);
  // The files come first, so that code which moves out is never in neither place.
  const [changed] = await writeLinked(writes);
  if (changed) throw new FileError(`${changed} was changed by another program during the edit. Try again.`);
  if (written === writeDiagram(stored)) return { changed: true };
  await writeWhole(path, written);
  return { changed: true, losses: read.losses };
}
