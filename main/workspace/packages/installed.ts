import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isPackageName } from "../../../common/base/packages.ts";

export function readOptional(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

export function readJson<Content>(path: string): Partial<Content> {
  try {
    return JSON.parse(readFileSync(path, "utf8")) ?? {};
  } catch {
    return {};
  }
}

/** The version of a package that code in a folder gets, looking where Node would. */
export function installedVersion(start: string, name: string): string | undefined {
  for (
    let folder = start, below = "";
    isPackageName(name) && folder !== below;
    below = folder, folder = dirname(folder)
  ) {
    const { version } = readJson<{ version: string }>(join(folder, "node_modules", name, "package.json"));
    if (version) return version;
  }
  return undefined;
}

export function hasTypes(packageFolder: string): boolean {
  return readdirSync(packageFolder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && hasTypes(join(packageFolder, entry.name))
      : /\.[cm]?ts$/.test(entry.name),
  );
}

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@/, "").replace("/", "__")}`;
}
