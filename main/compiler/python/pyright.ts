import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Python } from "../../../runtime/python/find.ts";
import { launchNode } from "../../platform/launch.ts";
import { SyncedFolder } from "../../platform/temp-folder.ts";
import { ServerProcess } from "../typescript/language/server-process.ts";
import { pyrightFolder } from "./install.ts";

export interface Surroundings {
  /** Absent if there is none. */
  readonly python?: Python;
  /** The user's folders from which modules are imported. */
  readonly roots: readonly string[];
}

const CONFIG = "pyrightconfig.json";

/** Opening a project must run nothing of it, so its `.venv` is read and not asked. */
function environmentOf(venv: string, roots: readonly string[]): object {
  const path = join(venv, "pyvenv.cfg");
  const settings = existsSync(path) ? readFileSync(path, "utf8") : "";
  const setting = (name: string): string | undefined =>
    new RegExp(`^${name} *= *(.*)`, "m").exec(settings)?.[1]?.trim();
  const pythonVersion = /^3\.\d+/.exec(setting("version(?:_info)?") ?? "")?.[0];
  const home = setting("include-system-site-packages") === "true" ? setting("home") : undefined;
  const places = [
    "Lib/site-packages",
    `../lib/python${pythonVersion}/site-packages`,
    "../lib/python3/dist-packages",
    `../local/lib/python${pythonVersion}/dist-packages`,
  ];
  const inherited = home === undefined ? [] : places.map((place) => join(home, place)).filter(existsSync);
  return { venvPath: dirname(venv), venv: basename(venv), pythonVersion, extraPaths: [...roots, ...inherited] };
}

function configOf({ python, roots }: Surroundings): string {
  return JSON.stringify({
    extraPaths: roots,
    ...(python?.venv && environmentOf(python.venv, roots)),
    typeCheckingMode: "standard",
    // Guessing the types of an untyped package is slow, and its false alarms would stop a build.
    useLibraryCodeForTypes: false,
    // A build may be made for another machine.
    reportMissingImports: "warning",
    reportMissingModuleSource: "warning",
    // An earlier step has often filled the field, and Python has no `!` with which to say so.
    reportTypedDictNotRequiredAccess: "warning",
  });
}

/** Pyright's language server, over a folder of its own. */
export class Pyright {
  private readonly folder: SyncedFolder;
  private server: ServerProcess | undefined;
  private shown: ReadonlyMap<string, string> = new Map();
  private startedFor = "";
  private version = 0;

  constructor(folder: string) {
    this.folder = new SyncedFolder(folder);
  }

  uriOf(path: string): string {
    return pathToFileURL(join(this.folder.path, path)).href;
  }

  /** Makes the folder hold these files, by path. Says whether anything is other than it was. */
  async show(files: ReadonlyMap<string, string>, surroundings: Surroundings): Promise<boolean> {
    const config = configOf(surroundings);
    const { python } = surroundings;
    if (this.startedFor !== config + python?.command) this.stop();
    this.startedFor = config + python?.command;
    const { created, deleted } = this.folder.sync(new Map([...files, [CONFIG, config]]));
    const launch = launchNode(join(pyrightFolder, "langserver.index.js"), "--stdio");
    const isNew = !this.server;
    this.server ??= new ServerProcess(this.folder.path, {
      // It is killed, so it never removes a temp folder of its own.
      launch: { ...launch, env: { ...launch.env, PYRIGHT_TMPDIR: `${this.folder.path}-temp` } },
      capabilities: { diagnostic: { dynamicRegistration: true } },
      settings: (section) => (section === "python" && python && !python.venv ? { pythonPath: python.command } : {}),
    });
    const { server, shown } = this;
    this.shown = files;
    const changes = [...created, ...deleted].map((path) => ({
      uri: pathToFileURL(path).href,
      type: deleted.includes(path) ? 3 : 1,
    }));
    if (!isNew && changes.length > 0) await server.notify("workspace/didChangeWatchedFiles", { changes });
    const changed = [...new Set([...shown.keys(), ...files.keys()])].filter(
      (path) => shown.get(path) !== files.get(path),
    );
    for (const path of changed) {
      const [text, textDocument] = [files.get(path), { uri: this.uriOf(path), version: ++this.version }];
      if (text === undefined) await server.notify("textDocument/didClose", { textDocument });
      else if (shown.has(path))
        await server.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      else
        await server.notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "python", text } });
    }
    return changed.length > 0;
  }

  /** Has it forget which imports it found. */
  async lookAgain(): Promise<void> {
    await this.server?.request("workspace/executeCommand", { command: "pyright.restartserver", arguments: [] });
  }

  get process(): ServerProcess | undefined {
    return this.server;
  }

  async request<Result>(method: string, path: string, params: object = {}): Promise<Result | null> {
    const textDocument = { uri: this.uriOf(path) };
    return (await this.server?.request<Result>(`textDocument/${method}`, { textDocument, ...params })) ?? null;
  }

  stop(): void {
    this.server?.stop();
    [this.server, this.shown] = [undefined, new Map()];
  }
}
