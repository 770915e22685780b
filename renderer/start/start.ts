import { effect } from "@preact/signals";
import { followDisk } from "../actions/files/disk-changes.ts";
import { openFile } from "../actions/files/opening.ts";
import { guardClosing, offerRecoveries, rememberWorkspace, restoreWorkspace } from "../actions/files/session.ts";
import { listenForClipboard } from "../commands/clipboard.ts";
import { execute } from "../commands/command.ts";
import { listenForKeys } from "../commands/keys.ts";
import { COMMANDS, MENUS } from "../commands/registry.ts";
import { App } from "../state/app.ts";
import { Connection } from "../state/connection.ts";
import { exposeInspector } from "./test-hooks.ts";

function applyTheme(app: App): void {
  const { name, colours, ...tokens } = app.theme.value;
  const { style, dataset } = document.documentElement;
  for (const [token, colour] of Object.entries(tokens)) style.setProperty(`--${token}`, colour);
  for (const [colour, [, ink]] of Object.entries(colours)) style.setProperty(`--${colour}`, ink);
  style.colorScheme = name;
  dataset.theme = name;
}

/** Connects to the host, shows the window with `mount`, and brings back what was open. */
export async function startApp(mount: (app: App) => void): Promise<void> {
  const connection = new Connection();
  await connection.firstOpened;
  const app = new App(connection, await connection.host.start());
  const openFiles = async (paths: readonly string[]): Promise<void> => {
    for (const path of paths) await openFile(app, path);
  };
  connection.listen({
    output: (run, chunks) => app.runner.receive(run, chunks),
    exited: (run, exit) => app.runner.finish(run, exit),
    traced: (run, events) => app.runner.record(run, events),
    paused: (run, pause) => app.runner.pause(run, pause),
    approval: (run, approval) => app.runner.ask(run, approval),
    progress: (text) => app.packages.report(text),
    fileChanged: (id) => app.attempt(() => followDisk(app, app.documentById(id))),
    warn: (message) => app.overlays.notify({ tone: "warning", message }),
    openFiles: (paths) => app.attempt(() => openFiles(paths)),
    runCommand: (id) =>
      execute(
        app,
        COMMANDS.find((command) => command.id === id),
      ),
  });
  effect(() => applyTheme(app));
  effect(() => {
    const active = app.active.value;
    document.title = active ? `${active.unsaved.value ? "● " : ""}${active.name.value} – Shapewright` : "Shapewright";
  });
  mount(app);
  listenForKeys(app);
  listenForClipboard(app);
  guardClosing(app);
  exposeInspector(app);
  const menus = MENUS.map(({ title, groups }) => ({
    title,
    groups: groups.map((group) => group.map(({ id, title }) => ({ id, title }))),
  }));
  app.host.setMenus(menus);
  // The system's menu bar, and the files that it opens, go to the window that spoke last.
  if (app.startup.desktop) addEventListener("focus", () => app.host.setMenus(menus));

  // A second window starts empty, and leaves the first one's layout to be remembered.
  const isSecond = new URLSearchParams(location.search).has("second");
  await restoreWorkspace(app, isSecond);
  if (!isSecond) rememberWorkspace(app);
  await openFiles(app.startup.files);
  app.attempt(() => offerRecoveries(app));
}
