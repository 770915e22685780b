import type { ReadonlySignal } from "@preact/signals";
import type { Theme } from "../../common/picture/theme.ts";
import type { Startup } from "../../common/protocol/api.ts";
import type { Overlays } from "../controls/overlays/overlays.ts";
import type { CommandRunner } from "./command-runner.ts";
import type { Connection, Host } from "./connection.ts";
import type { Documents } from "./documents/documents.ts";
import type { OpenFolder } from "./folder/open-folder.ts";
import type { PackageInstaller } from "./package-installer.ts";
import type { PreferenceStore } from "./preferences.ts";
import type { Debugging } from "./run/debugging.ts";
import type { RunHistory } from "./run/history.ts";
import type { Runner } from "./run/runner.ts";
import type { ShellTerminal } from "./run/shell-terminal.ts";
import type { TestCases } from "./run/test-cases.ts";
import type { Asking } from "./talk/asking.ts";
import type { Chats } from "./talk/chats.ts";
import type { Tasks } from "./tasks.ts";
import type { ToolboxIndex } from "./toolbox/toolbox-index.ts";
import type { Dock } from "./view/dock.ts";
import type { Navigation } from "./view/navigation.ts";

/** The parts of one window. They are made once, at the start, and handed down. */
export interface Services {
  readonly connection: Connection;
  readonly host: Host;
  /** What the host said when the window opened. */
  readonly startup: Startup;
  readonly preferences: PreferenceStore;
  readonly theme: ReadonlySignal<Theme>;
  readonly overlays: Overlays;
  readonly tasks: Tasks;
  readonly documents: Documents;
  readonly folder: OpenFolder;
  readonly dock: Dock;
  readonly navigation: Navigation;
  readonly runner: Runner;
  readonly shell: ShellTerminal;
  readonly tests: TestCases;
  readonly debugging: Debugging;
  readonly history: RunHistory;
  readonly asking: Asking;
  readonly chats: Chats;
  readonly packages: PackageInstaller;
  readonly toolbox: ToolboxIndex;
  readonly commands: CommandRunner<Services>;
}

/** The services that a panel, a command or an action names as its needs: `app: Uses<"documents" | "host">`. */
export type Uses<Name extends keyof Services> = Pick<Services, Name>;

/** What it takes to open or save a file: reading it, asking about it, giving it a tab and remembering it. */
export type FileAccess =
  "connection" | "host" | "startup" | "preferences" | "overlays" | "tasks" | "documents" | "folder" | "dock";
