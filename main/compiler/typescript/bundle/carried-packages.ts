import { join, posix } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { listOf } from "../../../../common/base/text.ts";
import { isPrivateName, listTree } from "../../../platform/list-tree.ts";
import { isInPackages, realPath } from "../../../platform/paths.ts";
import { packageFolder, readJson } from "../../../workspace/packages/installed.ts";
import { warning } from "../../core/problems.ts";
import type { InstalledPackage } from "../outside/resolver.ts";
import { IMPORTS_FOLDER } from "./loader/settings.ts";

type Names = Readonly<Record<string, unknown>>;

interface Manifest {
  readonly dependencies: Names;
  readonly optionalDependencies: Names;
  readonly peerDependencies: Names;
  /** Some name here alone the drivers that they load if those are there. */
  readonly peerDependenciesMeta: Names;
  readonly os: readonly string[];
  readonly cpu: readonly string[];
}

/** Versions that need each other in a circle would nest without end. */
const DEEPEST = 40;

export function installedPackage(from: string, name: string): InstalledPackage | undefined {
  const folder = packageFolder(from, name);
  return folder === undefined ? undefined : { name, folder: realPath(folder) };
}

/**
 * Lays packages out as a `node_modules` without links, in which each finds the very versions that it finds where it is
 * installed, be that by npm, by pnpm or in a workspace. Each goes as high as it can, so that names find it.
 */
export class CarriedPackages {
  /** The folder that goes to each place in the output. */
  private readonly places = new Map<string, InstalledPackage>();
  private readonly roots = new Map<string, string>();

  /** Takes a package along, and gives its place in the output. */
  add(wanted: InstalledPackage): string {
    const top = `node_modules/${wanted.name}`;
    const isFree = (this.places.get(top) ?? wanted).folder === wanted.folder;
    const place = isFree
      ? top
      : (this.roots.get(wanted.folder) ?? `${IMPORTS_FOLDER}/packages/${this.roots.size}/${top}`);
    this.roots.set(wanted.folder, place);
    this.places.set(place, wanted);
    return place;
  }

  /** Adds what the packages depend on, and gives every file by its place. */
  finish(): { files: Map<string, string>; diagnostics: Diagnostic[] } {
    const files = new Map<string, string>();
    const tied = new Set<string>();
    for (const [place, { name, folder }] of this.places) {
      const manifest = readJson<Manifest>(join(folder, "package.json"));
      const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta, os, cpu } = manifest;
      for (const other of Object.keys({
        ...dependencies,
        ...optionalDependencies,
        ...peerDependencies,
        ...peerDependenciesMeta,
      }))
        this.addNeed(place, other.startsWith("@types/") ? undefined : installedPackage(folder, other));
      const isPublished = isInPackages(folder);
      const own = listTree(folder, (entry, way) => (isPublished ? way === "node_modules" : isPrivateName(entry)));
      for (const [way, path] of own) files.set(posix.join(place, way), path);
      const hasOwnBinary = [...own.keys()].some((way) => way.endsWith(".node") && !way.startsWith("prebuilds/"));
      if (hasOwnBinary || os?.length === 1 || cpu?.length === 1) tied.add(name);
    }
    const message = `This build runs only on ${process.platform} for ${process.arch}, because of the binaries in ${listOf([...tied].sort())}.`;
    const help =
      "Build on the kind of machine, and with the version of Node, that will run it. An export leaves packages to `npm install`.";
    return { files, diagnostics: tied.size > 0 ? [warning("one-platform", message, { help })] : [] };
  }

  private addNeed(dependent: string, wanted: InstalledPackage | undefined): void {
    if (!wanted || dependent.split("/node_modules/").length > DEEPEST) return;
    const within = (folder: string): string => posix.join(folder, "node_modules", wanted.name);
    for (let folder = dependent; ; folder = posix.dirname(folder)) {
      const found = this.places.get(within(folder));
      if (found?.folder === wanted.folder) return;
      if (!found && folder !== ".") continue;
      this.places.set(within(found ? dependent : folder), wanted);
      return;
    }
  }
}
