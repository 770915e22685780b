import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { shippedNpm } from "../../platform/install-paths.ts";
import type { Launch } from "../../platform/launch.ts";
import { launchNode } from "../../platform/launch.ts";

function npmIn(folder: string, platform: NodeJS.Platform): Launch | undefined {
  const command = join(folder, platform === "win32" ? "npm.exe" : "npm");
  if (existsSync(command)) return { command, args: [] };
  // Windows' npm.cmd would need a shell, which cannot work in a network folder and leaves npm running when cancelled.
  const script = join(folder, "node_modules", "npm", "bin", "npm-cli.js");
  return platform === "win32" && existsSync(script) ? launchNode(script) : undefined;
}

/** The user's own npm, which knows the machine's settings, or else the one that came with the app. */
export function findNpm(path = process.env.PATH ?? "", platform = process.platform): Launch | undefined {
  for (const folder of path.replaceAll('"', "").split(delimiter).filter(isAbsolute)) {
    const found = npmIn(folder, platform);
    if (found) return found;
  }
  return existsSync(shippedNpm) ? launchNode(shippedNpm) : undefined;
}
