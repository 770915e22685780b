import { join } from "node:path";
import type { FolderApi } from "../../common/protocol/folder.ts";
import { entriesOf, listFiles } from "../workspace/folder/entries.ts";
import { gitStatus } from "../workspace/folder/git-status.ts";
import { readTextFile, writeTextFile } from "../workspace/text-file.ts";
import type { SessionContext } from "./recovery-copy.ts";
import { TextSession } from "./text-session.ts";

/** Answers a window's calls about its folder and the files that it has open as text. */
export class FolderSession {
  readonly texts = new Map<string, TextSession>();
  private readonly context: () => SessionContext;

  constructor(context: () => SessionContext) {
    this.context = context;
  }

  close(): void {
    for (const text of this.texts.values()) text.close();
    this.texts.clear();
  }

  calls(): FolderApi {
    const { texts } = this;
    return {
      readFolders: (root, folders) =>
        Promise.all(folders.map((folder) => entriesOf(join(root, folder)).catch(() => []))),
      gitStatus,
      listFiles,
      readTextFile,
      writeTextFile,
      updateText: (id, info) => {
        const text = texts.get(id) ?? new TextSession(id, info, this.context());
        texts.set(id, text);
        text.update(info);
      },
      closeText: async (id) => {
        texts.get(id)?.close(true);
        texts.delete(id);
      },
    };
  }
}
