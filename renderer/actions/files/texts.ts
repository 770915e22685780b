// Opening, saving and following the files that are open as text.

import { batch } from "@preact/signals";
import { messageOf } from "../../../common/base/text.ts";
import type { Recovery } from "../../../common/protocol/api.ts";
import type { TextFile, TextFormat } from "../../../common/protocol/folder.ts";
import type { OpenText } from "../../state/documents/open-text.ts";
import { folderOf } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { chooseFile } from "./FileDialog.tsx";
import { askAboutFailure, askToOverwrite, askToSave, isFreeToWrite } from "./saving.ts";
import { inTurn } from "./turns.ts";

/** The open text of a file, which is added if there is none. It has no tab until the dock shows it. */
export function textOf(app: Uses<"documents">, file: TextFile, id?: string): OpenText {
  return app.documents.texts.value.find(({ path }) => path === file.path) ?? app.documents.addText(file, id);
}

async function compare(app: Uses<"host">, open: OpenText, dropEdits: boolean): Promise<void> {
  if ((await app.host.inspectPath(folderOf(open.path), open.path)).kind !== "file") {
    open.disk.value = { kind: "missing" };
    return;
  }
  const { text, revision, format } = await app.host.readTextFile(open.path);
  const isKnown = revision === open.saved.value.revision;
  const isEdited = open.unsaved.value && !dropEdits && text !== open.text.value;
  batch(() => {
    open.disk.value = isEdited && !isKnown ? { kind: "changed" } : undefined;
    if (!open.disk.value) open.saved.value = { text, revision, format };
    if (!isEdited) open.text.value = text;
  });
}

/** Looks at the file again. It is reloaded if that loses nothing, or `dropEdits` allows it; else the user is asked. */
export async function followText(
  app: Uses<"connection" | "host" | "documents">,
  open: OpenText,
  dropEdits = false,
): Promise<void> {
  await inTurn(open, () => compare(app, open, dropEdits)).catch((error: unknown) => {
    if (app.connection.connected.value) open.disk.value = { kind: "broken", reason: messageOf(error) };
  });
  app.documents.recheckAll();
}

/** False if the file holds what someone else wrote. */
function write(app: Uses<"host">, open: OpenText, overwrite: boolean): Promise<boolean> {
  return inTurn(open, async () => {
    const { path, text, revision, format } = open.info;
    const written = await app.host.writeTextFile(path, text, { expected: overwrite ? undefined : revision, format });
    if (!written) return false;
    batch(() => {
      open.saved.value = { ...written, text };
      open.disk.value = undefined;
    });
    return true;
  });
}

/** True once the text is safely in a file. */
export async function saveText(app: Uses<FileAccess>, open: OpenText, overwrite = false): Promise<boolean> {
  let answer: string | undefined;
  try {
    if (await write(app, open, overwrite)) {
      app.documents.recheckAll();
      void app.folder.refresh();
      return true;
    }
    answer = await askToOverwrite(app, open.name);
  } catch (error) {
    answer = await askAboutFailure(app, open.name, error);
  }
  return answer === "Overwrite" ? saveText(app, open, true) : answer !== undefined && saveTextAs(app, open);
}

/** The new file takes the tab's place. It is UTF-8 if the old one was in a code page. */
export async function saveTextAs(app: Uses<FileAccess>, open: OpenText): Promise<boolean> {
  const request = { mode: "save", title: "Save file", name: open.name, extensions: [] } as const;
  const target = await chooseFile(app, request, open.path);
  if (target === open.path) return saveText(app, open, true);
  if (target === undefined || !(await isFreeToWrite(app, target))) return false;
  const { text, format: old } = open.info;
  const format: TextFormat = old.encoding === "windows-1252" ? { ...old, encoding: "utf-8" } : old;
  const written = await app.host.writeTextFile(target, text, { format });
  if (!written) return false;
  const successor = textOf(app, { ...written, text });
  successor.text.value = open.text.value;
  app.dock.showText(successor);
  if (successor !== open) await removeText(app, open);
  void app.folder.refresh();
  return true;
}

/** Closes a file without asking. */
export async function removeText(app: Uses<"documents" | "dock">, open: OpenText): Promise<void> {
  const forgotten = app.documents.removeText(open);
  app.dock.removeText(open);
  await forgotten;
}

export async function mayCloseText(app: Uses<FileAccess>, open: OpenText): Promise<boolean> {
  if (!open.unsaved.value) return true;
  app.dock.showText(open);
  return askToSave(app, open.name, () => saveText(app, open));
}

export async function closeText(app: Uses<FileAccess>, open: OpenText): Promise<void> {
  if (await mayCloseText(app, open)) await removeText(app, open);
}

/** Brings back unsaved text. Two copies of one file get a tab each, and the second to be saved is asked about. */
export async function recoverText(
  app: Uses<FileAccess>,
  { id, path = "", revision = "", text }: Recovery,
  format: TextFormat,
): Promise<void> {
  const twin = app.documents.texts.value.find((other) => other.path === path && !other.unsaved.value);
  const open = app.documents.addText({ path, text, revision, format });
  open.forgetSavedText();
  app.dock.showText(open);
  // The old copy goes only when the new one is on disk.
  await app.host.discardRecovery(id, open.id);
  if (twin) await removeText(app, twin);
  await followText(app, open);
}
