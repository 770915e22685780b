// The Electron shell: windows, native menus and dialogs, files from the system, and a single instance.
import { join, resolve } from "node:path";
import { app, BrowserWindow, dialog, Menu, nativeTheme, session, shell } from "electron";
import { THEMES } from "../../common/picture/theme.ts";
import type { FileRequest, NativeMenu } from "../../common/protocol/api.ts";
import { type Host, startHost } from "../host/host.ts";
import { homeFolder } from "../workspace/home.ts";

let host: Host | undefined;
const waitingFiles = diagramsIn(process.argv, process.cwd());

function diagramsIn(args: readonly string[], folder: string): string[] {
  return args.filter((arg) => /\.(shapes|fsd)$/i.test(arg)).map((arg) => resolve(folder, arg));
}

function openWindow(url: string): void {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 800,
    minHeight: 520,
    backgroundColor: THEMES[nativeTheme.shouldUseDarkColors ? "dark" : "light"].window,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  window.webContents.on("will-navigate", (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(({ url: target }) => {
    if (host && target.startsWith(host.url)) openWindow(target);
    else if (/^https?:\/\//.test(target)) void shell.openExternal(target);
    return { action: "deny" };
  });
  void window.loadURL(url);
}

function openFiles(paths: string[]): void {
  if (!host) {
    waitingFiles.push(...paths);
    return;
  }
  host.openFiles(paths);
  const [window] = BrowserWindow.getAllWindows();
  if (!window) openWindow(host.url);
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

async function chooseFile({ mode, title, folder, name = "", extensions }: FileRequest): Promise<string | null> {
  const [parent = null] = [BrowserWindow.getFocusedWindow(), ...BrowserWindow.getAllWindows()].filter(Boolean);
  if (!parent) return null;
  const filters = extensions.length > 0 ? [{ name: extensions.join(", "), extensions: [...extensions] }] : [];
  const options = { title, defaultPath: join(folder, name), filters };
  if (mode === "open")
    return (await dialog.showOpenDialog(parent, { ...options, properties: ["openFile"] })).filePaths[0] ?? null;
  return (
    (await dialog.showSaveDialog(parent, { ...options, properties: ["showOverwriteConfirmation", "createDirectory"] }))
      .filePath || null
  );
}

/** Only macOS has a menu bar outside the window. Its Edit menu must be the system's, or text fields lose their keys. */
function setMenus(menus: readonly NativeMenu[]): void {
  if (process.platform !== "darwin") return;
  const template = menus.map(({ title, groups }): Electron.MenuItemConstructorOptions => {
    const submenu = groups.flatMap((group) => [
      { type: "separator" as const },
      ...group.map(({ id, title: label }) => ({ label, click: () => host?.runCommand(id) })),
    ]);
    return title === "Edit" ? { role: "editMenu" } : { label: title, submenu: submenu.slice(1) };
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate([{ role: "appMenu" }, ...template, { role: "windowMenu" }]));
}

async function start(): Promise<void> {
  session.defaultSession.setPermissionRequestHandler((_contents, permission, allow) =>
    allow(permission.startsWith("clipboard-")),
  );
  // A test cannot click in a native dialog, so it asks for the app's own.
  const nativeDialogs = process.env.SHAPEWRIGHT_DIALOGS !== "app";
  const folder = app.isPackaged ? app.getPath("documents") : process.cwd();
  host = await startHost({ folder, shell: { setMenus, chooseFile: nativeDialogs ? chooseFile : undefined } });
  openFiles(waitingFiles.splice(0));
}

app.setPath("userData", join(homeFolder(), "electron"));
if (app.requestSingleInstanceLock()) {
  if (process.platform !== "darwin") Menu.setApplicationMenu(null);
  app.on("second-instance", (_event, args, folder) => openFiles(diagramsIn(args, folder)));
  app.on("open-file", (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
  app.on("window-all-closed", () => void Promise.resolve(host?.close()).finally(() => app.quit()));
  app.on("will-quit", () => void host?.close());
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox("Shapewright could not start", String(error));
      app.exit(1);
    });
} else {
  app.quit();
}
