import { type ChildProcess, spawn } from "node:child_process";
import { tmpdir } from "node:os";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  type MessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node.js";
import type { Launch } from "../../../platform/launch.ts";
import { typeScriptBinary } from "../probes/binary.ts";

const PREFERENCES = {
  suggest: { autoImports: false },
  preferences: { includeCompletionsForModuleExports: false },
  // For JavaScript, the server would run npm to fetch types.
  disableAutomaticTypeAcquisition: true,
};
const MARKDOWN = { documentationFormat: ["markdown"] };
const CAPABILITIES = {
  workspace: { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: MARKDOWN },
    signatureHelp: { signatureInformation: MARKDOWN },
  },
};

export function languageIdOf(path: string): string {
  if (path.endsWith(".json")) return "json";
  return (/\.[cm]?jsx?$/.test(path) ? "javascript" : "typescript") + (path.endsWith("x") ? "react" : "");
}

export interface ServerKind {
  readonly launch: Launch;
  /** What it is asked for beyond the editor's answers. */
  readonly capabilities?: object;
  /** The answer to `workspace/configuration`. */
  settings(section: string | undefined): object;
}

function typeScriptServer(): ServerKind {
  return { launch: { command: typeScriptBinary(), args: ["--lsp", "--stdio"] }, settings: () => PREFERENCES };
}

/** A language server, as a process. It is Shapewright's own copy, and may run nothing that a project names. */
export class ServerProcess {
  private readonly child: ChildProcess;
  private readonly connection: MessageConnection;
  private readonly ready: Promise<unknown>;

  constructor(folder: string, { launch, settings, capabilities }: ServerKind = typeScriptServer()) {
    const child = spawn(launch.command, launch.args, {
      env: { ...process.env, ...launch.env },
      // Windows would not let go of a project's folder, and would look there for programs.
      cwd: tmpdir(),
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
      method === "workspace/configuration"
        ? (params as { items: { section?: string }[] }).items.map(({ section }) => settings(section))
        : null,
    );
    connection.listen();
    this.ready = connection
      .sendRequest("initialize", {
        processId: process.pid,
        rootUri: pathToFileURL(folder).href,
        workspaceFolders: [{ uri: pathToFileURL(folder).href, name: "diagram" }],
        capabilities: { ...CAPABILITIES, textDocument: { ...CAPABILITIES.textDocument, ...capabilities } },
        // A tsconfig's `contentMappers` are programs.
        initializationOptions: { runExternalCode: false, disablePushDiagnostics: true },
      })
      .then(() => connection.sendNotification("initialized", {}));
    this.ready.catch(() => undefined);
  }

  get isRunning(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  async notify(method: string, params: object): Promise<void> {
    await this.ready;
    await this.connection.sendNotification(method, params);
  }

  async request<Result>(method: string, params: object): Promise<Result | null> {
    await this.ready;
    return this.connection.sendRequest(method, params);
  }

  stop(): void {
    this.connection.dispose();
    this.child.kill("SIGKILL");
  }
}
