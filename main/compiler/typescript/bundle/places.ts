import { dirname, isAbsolute, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { foldersUpFrom, isWithin, mirrorOf, slashed } from "../../../platform/paths.ts";
import type { Output } from "../../core/plan/types.ts";
import type { Source } from "../outside/reader.ts";
import type { Target } from "../outside/resolver.ts";
import { CarriedPackages } from "./carried-packages.ts";
import { compiledStem, IMPORTS_FOLDER } from "./loader/settings.ts";

/** In a build that needs files from above the diagram's folder, holds the user's files as they lie to each other. */
const ABOVE = "local";

/** Where the program finds things. A place is a path in the output folder, or under a run an absolute one. */
export class Places {
  readonly packages = new CarriedPackages();
  readonly output: Output;
  private readonly root: string;
  private readonly base: string;

  /** `paths` are the user's files that the program needs. */
  constructor(output: Output, root: string, paths: readonly string[]) {
    this.output = output;
    this.root = root;
    this.base = foldersUpFrom(root).find((folder) => paths.every((path) => isWithin(folder, path))) ?? root;
  }

  covers(path: string): boolean {
    return isWithin(this.base, path);
  }

  /** Of a file or a folder of the user's. */
  ofFile(path: string): string {
    if (this.output === "run") return path;
    // One on another drive has no folder in common with the rest.
    if (!this.covers(path)) return `${ABOVE}/${mirrorOf(path)}`;
    return posix.join(this.base === this.root ? "." : ABOVE, slashed(this.base, path));
  }

  ofCompiled({ path, sites }: Source): string {
    return `${IMPORTS_FOLDER}/${compiledStem(this.ofFile(path))}${sites.isCommonJs ? ".cjs" : ".mjs"}`;
  }

  /** Of a target that is not compiled. Asking for a package's takes the package along. */
  ofTarget({ path, package: owner }: Target): string {
    if (!owner || this.output === "run") return this.ofFile(path);
    return posix.join(this.packages.add(owner), slashed(owner.folder, path));
  }
}

/** The way from a module in the output to a place, as `require` takes it. */
export function pathFrom(module: string, place: string): string {
  if (isAbsolute(place)) return place;
  const way = posix.relative(`/${dirname(module)}`, `/${place}`);
  return way.startsWith("../") ? way : `./${way}`;
}

/** The same as `import` takes it, in quotes. */
export function specifierFrom(module: string, place: string): string {
  const url = isAbsolute(place)
    ? pathToFileURL(place).href
    : pathFrom(module, place).replace(/[%#?]/g, encodeURIComponent);
  return JSON.stringify(url);
}
