import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import type { Launch } from "../../compiler/toolchain.ts";
import { shippedNpm } from "../../install-paths.ts";

/** Runs a script with the Node that runs Shapewright, which in the desktop app is Electron's. */
function withOwnNode(script: string): Launch {
  return {
    command: process.execPath,
    args: [script],
    env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: "1" } : {},
  };
}

function npmIn(folder: string, platform: NodeJS.Platform): Launch | undefined {
  const command = join(folder, platform === "win32" ? "npm.exe" : "npm");
  if (existsSync(command)) return { command, args: [] };
  // Windows' npm.cmd would need a shell, which cannot work in a network folder and leaves npm running when cancelled.
  const script = join(folder, "node_modules", "npm", "bin", "npm-cli.js");
  return platform === "win32" && existsSync(script) ? withOwnNode(script) : undefined;
}

/** The user's own npm, which knows the machine's settings, or else the one that came with the app. */
export function findNpm(path = process.env.PATH ?? "", platform = process.platform): Launch | undefined {
  for (const folder of path.replaceAll('"', "").split(delimiter).filter(isAbsolute)) {
    const found = npmIn(folder, platform);
    if (found) return found;
  }
  return existsSync(shippedNpm) ? withOwnNode(shippedNpm) : undefined;
}
