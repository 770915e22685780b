import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  type MessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node.js";
import { typeScriptBinary } from "../probes/binary.ts";

const PREFERENCES = { suggest: { autoImports: false }, preferences: { includeCompletionsForModuleExports: false } };
const MARKDOWN = { documentationFormat: ["markdown"] };
const CAPABILITIES = {
  workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: MARKDOWN },
    signatureHelp: { signatureInformation: MARKDOWN },
  },
};

/** TypeScript's language server, over the generated sources. It holds nothing of its own, so another can take its place. */
export class LanguageServer {
  private readonly folder: string;
  private readonly child: ChildProcess;
  private readonly connection: MessageConnection;
  private readonly ready: Promise<unknown>;
  private known: ReadonlyMap<string, string> | undefined;
  private opened: string | undefined;

  constructor(folder: string) {
    this.folder = folder;
    const child = spawn(typeScriptBinary(), ["--lsp", "--stdio"], {
      cwd: folder,
      stdio: ["pipe", "pipe", "ignore"],
      windowsHide: true,
    });
    const connection = createMessageConnection(
      new StreamMessageReader(child.stdout),
      new StreamMessageWriter(child.stdin),
    );
    [this.child, this.connection] = [child, connection];
    // Disposing rejects the requests that are waiting.
    child.on("error", () => connection.dispose()).on("exit", () => connection.dispose());
    child.stdin.on("error", () => undefined);
    connection.onRequest((method, params) =>
      method === "workspace/configuration" ? (params as { items: unknown[] }).items.map(() => PREFERENCES) : null,
    );
    connection.listen();
    this.ready = connection
      .sendRequest("initialize", {
        processId: process.pid,
        rootUri: pathToFileURL(folder).href,
        capabilities: CAPABILITIES,
      })
      .then(() => connection.sendNotification("initialized", {}));
  }

  uriOf(path: string): string {
    return pathToFileURL(join(this.folder, path)).href;
  }

  /** Tells the server what the folder now holds, and opens one of its files. */
  async show(files: ReadonlyMap<string, string>, path: string): Promise<void> {
    await this.ready;
    const notify = (method: string, params: object): Promise<void> => this.connection.sendNotification(method, params);
    const known = this.known ?? files;
    const changes = [...new Set([...known.keys(), ...files.keys()])]
      .filter((name) => known.get(name) !== files.get(name))
      .map((name) => ({ uri: this.uriOf(name), type: !known.has(name) ? 1 : files.has(name) ? 2 : 3 }));
    if (changes.length > 0) await notify("workspace/didChangeWatchedFiles", { changes });
    const [uri, text] = [this.uriOf(path), files.get(path)];
    if (path !== this.opened) {
      // In this order, so that the project is never without an open file.
      const languageId = path.endsWith(".tsx") ? "typescriptreact" : "typescript";
      await notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 0, text } });
      if (this.opened) await notify("textDocument/didClose", { textDocument: { uri: this.uriOf(this.opened) } });
    } else if (text !== known.get(path)) {
      await notify("textDocument/didChange", { textDocument: { uri, version: 0 }, contentChanges: [{ text }] });
    }
    [this.known, this.opened] = [files, path];
  }

  request<Result>(method: string, params: object): Promise<Result | null> {
    return this.connection.sendRequest(method, params);
  }

  stop(): void {
    this.connection.dispose();
    this.child.kill("SIGKILL");
  }
}
