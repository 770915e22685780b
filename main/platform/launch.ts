import { preloadScript } from "./install-paths.ts";
import { HOLD_VARIABLE } from "./watched-program.ts";

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  /** Where it must run, if not in the folder that its starter chooses. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** Starts the Node that runs Shapewright, which in the desktop app is Electron's. */
export function launchNode(...args: string[]): Launch {
  return { command: process.execPath, args, env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: "1" } : {} };
}

export function isNode({ command }: Launch): boolean {
  return command === process.execPath;
}

export function launchModule(path: string): Launch {
  return launchNode("--require", preloadScript, path);
}

/** The module that a launch from `launchModule` runs. */
export function entryOf({ args }: Launch): string {
  return args.at(-1) ?? "";
}

/** Starts Node at once, and its module, which need not exist yet, at `Program.begin`. */
export function launchHeld(path: string): Launch {
  const launch = launchModule(path);
  return { ...launch, env: { ...launch.env, [HOLD_VARIABLE]: "1" } };
}
