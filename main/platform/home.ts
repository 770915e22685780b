import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The folder for preferences and unsaved edits. */
export function homeFolder(): string {
  const { SHAPEWRIGHT_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (SHAPEWRIGHT_HOME) return resolve(SHAPEWRIGHT_HOME);
  if (process.platform === "win32") return join(APPDATA || join(homedir(), "AppData", "Roaming"), "Shapewright");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "Shapewright");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "shapewright");
}
