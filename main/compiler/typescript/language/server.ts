import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { languageIdOf, ServerProcess } from "./server-process.ts";

/** TypeScript's language server, over the generated sources. It holds nothing of its own, so another can take its place. */
export class LanguageServer extends ServerProcess {
  private readonly folder: string;
  private known: ReadonlyMap<string, string> | undefined;
  private opened: string | undefined;
  private outside: ReadonlyMap<string, string> = new Map();

  constructor(folder: string) {
    super(folder);
    this.folder = folder;
  }

  uriOf(path: string): string {
    return pathToFileURL(resolve(this.folder, path)).href;
  }

  /** Tells the server what the folder now holds, and opens one of its files. */
  async show(files: ReadonlyMap<string, string>, path: string): Promise<void> {
    const known = this.known ?? files;
    const changes = [...new Set([...known.keys(), ...files.keys()])]
      .filter((name) => known.get(name) !== files.get(name))
      .map((name) => ({ uri: this.uriOf(name), type: !known.has(name) ? 1 : files.has(name) ? 2 : 3 }));
    if (changes.length > 0) await this.notify("workspace/didChangeWatchedFiles", { changes });
    const [uri, text] = [this.uriOf(path), files.get(path)];
    if (path !== this.opened) {
      // In this order, so that the project is never without an open file.
      const languageId = languageIdOf(path);
      await this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 0, text } });
      if (this.opened) await this.notify("textDocument/didClose", { textDocument: { uri: this.uriOf(this.opened) } });
    } else if (text !== known.get(path)) {
      await this.notify("textDocument/didChange", { textDocument: { uri, version: 0 }, contentChanges: [{ text }] });
    }
    [this.known, this.opened] = [files, path];
  }

  /** Keeps files outside the folder open, so that these texts count in place of what is saved. */
  async showOutside(texts: ReadonlyMap<string, string>): Promise<void> {
    const { outside } = this;
    this.outside = texts;
    for (const path of new Set([...outside.keys(), ...texts.keys()])) {
      const text = texts.get(path);
      if (text === outside.get(path)) continue;
      const textDocument = { uri: this.uriOf(path), version: 0 };
      if (text === undefined) await this.notify("textDocument/didClose", { textDocument });
      else if (outside.has(path))
        await this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      else
        await this.notify("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: languageIdOf(path), text },
        });
    }
  }
}
