import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver-protocol";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Answer, Asked, CodeLocation, CodePoint, Question } from "../../../../common/protocol/language.ts";
import { realPath } from "../../../platform/paths.ts";
import { readTextFile } from "../../../workspace/text-file.ts";
import { Tsconfigs } from "../outside/tsconfig.ts";
import { completionOf, describeCompletion, inScope, MOST_LOCATIONS, markdown, signaturesOf } from "./answers.ts";
import { fromLsp, toLsp } from "./positions.ts";
import { PROJECT_FILE, stampsIn, tsconfigFor } from "./project-view.ts";
import { languageIdOf, ServerProcess } from "./server-process.ts";

/** The protocol's numbers for a file that was made, changed and removed. */
const [CREATED, CHANGED, DELETED] = [1, 2, 3];
const SEVERITIES = new Map<number | undefined, Diagnostic["severity"]>([
  [1, "error"],
  [2, "warning"],
]);

function uriOf(path: string): string {
  return pathToFileURL(path).href;
}

/** Answers the editor's questions about source files, each by its own project's settings. */
export class FileLanguageService {
  /** The scripts that are open, by path, with their unsaved edits. */
  private readonly openFiles: () => ReadonlyMap<string, string>;
  private server: ServerProcess | undefined;
  private tsconfigs = new Tsconfigs();
  private shown: ReadonlyMap<string, string> = new Map();
  private version = 0;
  private stamps: ReadonlyMap<string, string> | undefined;
  private lastCompletions: readonly Lsp.CompletionItem[] = [];

  constructor(openFiles: () => ReadonlyMap<string, string>) {
    this.openFiles = openFiles;
  }

  /** `null` for a question that only a diagram can answer. */
  async ask<Name extends Question>(path: string, question: Name, asked: Asked<Name>): Promise<Answer<Name> | null> {
    const request = <Result>(method: string, at: CodePoint): Promise<Result | null> =>
      this.request(path, method, { position: toLsp(at) });
    const answers: { [Each in Question]?: (asked: Asked<Each>) => Promise<Answer<Each>> } = {
      complete: async (at) => {
        this.lastCompletions = inScope((await request<Lsp.CompletionList>("completion", at))?.items ?? []);
        return this.lastCompletions.map(completionOf);
      },
      describe: ({ label }) => describeCompletion(this.server, this.lastCompletions, label),
      hover: async (at) => markdown((await request<{ contents: Lsp.MarkupContent }>("hover", at))?.contents) ?? null,
      signature: async (at) => signaturesOf(await request("signatureHelp", at)),
      definition: async (at) => this.located(await request("definition", at)),
      references: async (at) =>
        this.located(
          await this.request(path, "references", { position: toLsp(at), context: { includeDeclaration: true } }),
        ),
    };
    return (await answers[question]?.(asked)) ?? null;
  }

  async check(path: string): Promise<Diagnostic[]> {
    const report = await this.request<Lsp.FullDocumentDiagnosticReport>(path, "diagnostic", {});
    return (report?.items ?? []).flatMap(({ severity: level, code, message, range }) => {
      const severity = SEVERITIES.get(level);
      return severity ? { code: `TS${code}`, severity, message, ...fromLsp(range) } : [];
    });
  }

  /** Tells the server which of a folder's files have changed on disk since the last call, and says whether any has. */
  async followDisk(root: string): Promise<boolean> {
    const fresh = await stampsIn(root);
    // At the first call, any source may have changed since the server read it.
    const known =
      this.stamps ?? new Map([...fresh].map(([path, stamp]) => [path, PROJECT_FILE.test(path) ? stamp : ""]));
    this.stamps = fresh;
    const changed = [...new Set([...known.keys(), ...fresh.keys()])].filter(
      (path) => known.get(path) !== fresh.get(path),
    );
    if (changed.some((path) => PROJECT_FILE.test(path))) this.stop();
    if (changed.length === 0) return false;
    const changes = changed.map((path) => ({
      uri: uriOf(path),
      type: !known.has(path) ? CREATED : fresh.has(path) ? CHANGED : DELETED,
    }));
    await this.server?.notify("workspace/didChangeWatchedFiles", { changes }).catch(() => undefined);
    return true;
  }

  stop(): void {
    this.server?.stop();
    [this.server, this.shown, this.tsconfigs] = [undefined, new Map(), new Tsconfigs()];
  }

  private async located(found: Lsp.Location | Lsp.Location[] | null): Promise<CodeLocation[]> {
    const places = [found ?? []].flat().filter(({ uri }) => uri.startsWith("file:"));
    const texts = new Map<string, string | undefined>(this.shown);
    const locations: CodeLocation[] = [];
    for (const { uri, range } of places.slice(0, MOST_LOCATIONS)) {
      const path = realPath(fileURLToPath(uri));
      if (!texts.has(path)) texts.set(path, (await readTextFile(path).catch(() => undefined))?.text);
      const text = texts.get(path);
      if (text !== undefined) locations.push({ ...fromLsp(range), path, text });
    }
    return locations;
  }

  /** Every notice is sent before the first `await`, so that two requests cannot mix theirs. */
  private show(server: ServerProcess): Promise<unknown> {
    const open = this.openFiles();
    const settings = [...open.keys()].map((path) => tsconfigFor(this.tsconfigs, path));
    const [before, now] = [this.shown, new Map([...settings.filter((found) => found !== undefined), ...open])];
    this.shown = now;
    const notices = [...new Set([...now.keys(), ...before.keys()])].map((path) => {
      const [uri, text, version] = [uriOf(path), now.get(path), ++this.version];
      if (text === before.get(path)) return undefined;
      if (text === undefined) return server.notify("textDocument/didClose", { textDocument: { uri } });
      return before.has(path)
        ? server.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] })
        : server.notify("textDocument/didOpen", {
            textDocument: { uri, languageId: languageIdOf(path), version, text },
          });
    });
    return Promise.all(notices);
  }

  private async request<Result>(path: string, method: string, params: object, isRetry = false): Promise<Result | null> {
    if (!this.openFiles().has(path)) return null;
    this.server ??= new ServerProcess(dirname(path));
    const { server } = this;
    try {
      await this.show(server);
      return await server.request(`textDocument/${method}`, { textDocument: { uri: uriOf(path) }, ...params });
    } catch (error) {
      // The server may have died; a fault of any other kind will come again.
      if (isRetry) throw error;
      if (server === this.server) this.stop();
      return this.request(path, method, params, true);
    }
  }
}
