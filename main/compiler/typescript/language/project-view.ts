// What the language server must be told of a user's project, beside the files that are open.
import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { FileError } from "../../../platform/file-error.ts";
import { listFiles } from "../../../workspace/folder/entries.ts";
import { installedVersion } from "../../../workspace/packages/installed.ts";
import { pathsOf } from "../outside/options.ts";
import type { Tsconfig, Tsconfigs } from "../outside/tsconfig.ts";

/** A change to one of these can alter what any import means. */
export const PROJECT_FILE = /(^|[\\/])([jt]sconfig[^\\/]*\.json|package\.json|node_modules)$/;
const READ_BY_TYPESCRIPT = /\.([cm]?[jt]sx?|json)$/;

/** TypeScript 7 has dropped options and changed defaults, so an older tsconfig is put into words that mean the same. */
function modernised(tsconfig: Tsconfig): string {
  const { baseUrl, moduleResolution, ...options } = tsconfig.options;
  const isOld = !(Number.parseInt(installedVersion(dirname(tsconfig.path), "typescript") ?? "", 10) >= 6);
  const isDropped = /^(node|node10|classic)$/i.test(moduleResolution ?? "");
  const compilerOptions = {
    ...(isOld && { strict: false, types: ["*"], noUncheckedSideEffectImports: false }),
    ...options,
    ...(isDropped ? { moduleResolution: "bundler" } : { moduleResolution }),
    paths: pathsOf(tsconfig),
  };
  return JSON.stringify({ ...tsconfig.config, compilerOptions });
}

/** The tsconfig that governs a file, as its path and the text that the server is to see there. */
export function tsconfigFor(tsconfigs: Tsconfigs, file: string): [string, string] | undefined {
  const tsconfig = tsconfigs.governing(file);
  return !tsconfig || tsconfig instanceof FileError ? undefined : [tsconfig.path, modernised(tsconfig)];
}

/** For each of a project's sources, something that changes when the file does. */
export async function stampsIn(root: string): Promise<Map<string, string>> {
  const names = (await listFiles(root).catch(() => [])).filter((name) => READ_BY_TYPESCRIPT.test(name));
  const stamps = new Map<string, string>();
  const stamp = async (path: string): Promise<void> => {
    const found = await stat(path).catch(() => undefined);
    if (found) stamps.set(path, `${found.mtimeMs} ${found.size}`);
  };
  await Promise.all([...names, "node_modules"].map((name) => stamp(join(root, name))));
  return stamps;
}
