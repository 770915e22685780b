// The Electron shell: its life, files from the system, and a single instance.
import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { app, dialog, Menu } from "electron";
import type { NativeMenu } from "../../common/protocol/api.ts";
import { type Host, startHost } from "../host/host.ts";
import { homeFolder } from "../platform/home.ts";
import { loginPath } from "./login-path.ts";
import { macMenus } from "./mac-menus.ts";
import { filesIn } from "./policy.ts";
import { chooseFile, confinePages, frontWindow, openWindow } from "./windows.ts";

let host: Host | undefined;
const waitingFiles = filesIn(process.argv, process.cwd());

function openFiles(paths: readonly string[]): void {
  if (!host) {
    waitingFiles.push(...paths);
    return;
  }
  host.openFiles(paths);
  const window = frontWindow();
  if (!window) openWindow(host.url);
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

function setMenus(menus: readonly NativeMenu[]): void {
  if (process.platform !== "darwin") return;
  const template = macMenus(menus, {
    runCommand: (id) => host?.runCommand(id),
    editText: (action) => Menu.sendActionToFirstResponder(action),
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** Where file dialogs start. An installed app's working folder means nothing to its user. */
function startingFolder(): string {
  try {
    return app.isPackaged ? app.getPath("documents") : process.cwd();
  } catch {
    // Windows fails to name a Documents folder that is on a drive which has gone.
    return homedir();
  }
}

/** Not waited for, because a shell's profile can take seconds. */
async function adoptLoginPath(): Promise<void> {
  const { SHELL, PATH = "", TERM } = process.env;
  if (process.platform === "darwin" && app.isPackaged && !TERM)
    process.env.PATH = await loginPath(SHELL || "/bin/zsh", PATH);
}

async function start(): Promise<void> {
  const userData = join(homeFolder(), "electron");
  mkdirSync(userData, { recursive: true });
  app.setPath("userData", userData);
  // The files go as data, because Chromium reorders the arguments of a second instance.
  if (!app.requestSingleInstanceLock({ files: waitingFiles })) return app.quit();
  app.on("second-instance", (_event, _args, _folder, data) => openFiles((data as { files?: string[] })?.files ?? []));
  // macOS sends this before `ready` for the file that started the app, so no `await` may come first.
  app.on("open-file", (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
  // On macOS too, where Quit is called off to ask about unsaved edits, and must go on once they are settled.
  app.on("window-all-closed", () => app.quit());
  app.on("will-quit", () => void host?.close());
  // Electron's own menu would offer Reload and the developer tools.
  Menu.setApplicationMenu(null);
  void adoptLoginPath();

  await app.whenReady();
  setMenus([]);
  // A test cannot click in a native dialog, so it asks for the app's own.
  const nativeDialogs = process.env.SHAPEWRIGHT_DIALOGS !== "app";
  host = await startHost({
    folder: startingFolder(),
    shell: { setMenus, chooseFile: nativeDialogs ? chooseFile : undefined },
  });
  confinePages(host.url);
  openFiles(waitingFiles.splice(0));
}

// Not awaited: Electron becomes ready only after this module has run to its end.
start().catch((error: unknown) => {
  dialog.showErrorBox("Shapewright could not start", String(error));
  app.exit(1);
});
