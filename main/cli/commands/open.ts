import { resolve } from "node:path";
import { findElectron, hasDisplay } from "../../desktop/electron-binary.ts";
import { FOLDER_SWITCH } from "../../desktop/policy.ts";
import { startHost } from "../../host/host.ts";
import { desktopScript, installRoot } from "../../platform/install-paths.ts";
import { isFile, isFolder } from "../../platform/paths.ts";
import { runInTerminal } from "../../runner/terminal.ts";
import { EXIT } from "../status.ts";

export default async function open(files: string[], options: { browser?: boolean; window: boolean }): Promise<number> {
  const wantsElectron = options.window && !options.browser && isFile(desktopScript);
  const electron = wantsElectron && hasDisplay() ? findElectron() : undefined;
  if (electron) {
    // Set in the terminals of editors that are built on Electron, where it would start plain Node.
    delete process.env.ELECTRON_RUN_AS_NODE;
    // Chromium refuses to start as root with its sandbox on.
    const flags = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
    const started = Date.now();
    const status = await runInTerminal(
      { command: electron, args: [installRoot, ...flags] },
      files.map((file) => (isFolder(file) ? FOLDER_SWITCH : "") + resolve(file)),
    ).catch(() => EXIT.fault);
    const failedToStart = status !== EXIT.ok && status !== 130 && Date.now() - started < 5000;
    if (!failedToStart) return status;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
      process.removeAllListeners(signal).on(signal, () => process.exit(EXIT.ok));
  }
  if (wantsElectron) {
    const why = electron
      ? "Electron could not start"
      : findElectron()
        ? "There is no display"
        : "Electron's binary is not available";
    console.error(`${why}, so Shapewright runs in a browser, at the address below. Ctrl+C ends it.`);
  }
  const host = await startHost({ files });
  console.log(host.url);
  if (options.window && hasDisplay()) {
    const { default: openInBrowser } = await import("open");
    await openInBrowser(host.oneTimeUrl()).catch(() => undefined);
  }
  return EXIT.ok;
}
