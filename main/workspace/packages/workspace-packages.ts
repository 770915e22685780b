import { existsSync, realpathSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { load } from "js-yaml";
import semver from "semver";
import { globSync } from "tinyglobby";
import { type Dependencies, isProjectRange } from "../../../common/base/packages.ts";
import { oneLine } from "../../../common/base/text.ts";
import { projectCopyOf, readJson, readOptional, versionAt } from "./installed.ts";
import { PackageError } from "./npm.ts";

const MANAGERS = { "pnpm-workspace.yaml": "pnpm", "yarn.lock": "yarn", "bun.lock": "bun" };

interface Workspace {
  readonly root: string;
  readonly patterns: readonly string[];
}

function patternsIn(folder: string): unknown {
  const pnpm = readOptional(join(folder, "pnpm-workspace.yaml"));
  try {
    if (pnpm !== undefined) return Object(load(pnpm)).packages ?? [];
  } catch {
    return [];
  }
  const { workspaces } = readJson<{ workspaces: unknown }>(join(folder, "package.json"));
  return Object(workspaces).packages ?? workspaces;
}

function workspaceAround(folder: string): Workspace | undefined {
  const patterns = patternsIn(folder);
  if (Array.isArray(patterns)) return { root: folder, patterns: patterns.map(String) };
  return dirname(folder) === folder ? undefined : workspaceAround(dirname(folder));
}

/** The folder of each package of a workspace, by its name. */
function membersOf({ root, patterns }: Workspace): Map<string | undefined, string> {
  const manifests = globSync(
    patterns.map((pattern) => posix.join(pattern, "package.json")),
    { cwd: root, absolute: true, ignore: "**/node_modules/**", expandDirectories: false },
  );
  return new Map(manifests.map((path) => [readJson<{ name: string }>(path).name, dirname(path)]));
}

export function fitsRange(packageFolder: string, range: string): boolean {
  return semver.satisfies(versionAt(packageFolder), range, { includePrerelease: range === "*" });
}

function notInstalled(name: string, range: string, workspace: Workspace | undefined): PackageError {
  const wanted = `"${name}" (${oneLine(range)})`;
  if (!workspace)
    return new PackageError(
      `${wanted} must come from a project's own install, and none around the diagram has it. Install the project, or give a version range.`,
    );
  const [, manager = "npm"] = Object.entries(MANAGERS).find(([file]) => existsSync(join(workspace.root, file))) ?? [];
  return new PackageError(
    `${wanted} comes from the workspace in ${workspace.root}, which has not installed it for this folder. List it in the nearest package.json, and run \`${manager} install\`.`,
  );
}

/**
 * The dependencies less those that only the project can supply, which must be installed. A package of the workspace
 * is never asked of the registry, where its name may be a stranger's.
 */
export function withoutWorkspacePackages(folder: string, dependencies: Dependencies): Dependencies {
  const workspace = workspaceAround(folder);
  let members: ReturnType<typeof membersOf> | undefined;
  const isSupplied = (name: string, range: string): boolean => {
    const copy = projectCopyOf(folder, name);
    const fits = (path: string): boolean => range === "latest" || fitsRange(path, range);
    if (copy && isProjectRange(range)) return true;
    if (copy && fits(copy)) return !realpathSync(copy).split(sep).includes("node_modules");
    members ??= workspace && membersOf(workspace);
    const member = members?.get(name);
    if (isProjectRange(range) || (member && fits(member))) throw notInstalled(name, range, workspace);
    return false;
  };
  return Object.fromEntries(Object.entries(dependencies).filter(([name, range]) => !isSupplied(name, range)));
}
