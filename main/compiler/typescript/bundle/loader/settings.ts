// What the compiler and the loader in a built program agree on.
import { mirrorOf } from "../../../../platform/paths.ts";

/** In the output folder, holds all that stands between the assemblies and what they import. */
export const IMPORTS_FOLDER = "imports";
export const LOADER_FILE = "loader.cjs";
export const SETTINGS_FILE = "loader.json";

export interface LoaderSettings {
  /** Under a run: the script that compiles a source which no build foresaw. */
  readonly compiler?: string;
}

/** What a module is told of its own place. Paths are absolute, or from the imports folder. */
export interface Place {
  readonly file: string;
  /** What each literal `require` means. */
  readonly requires: Readonly<Record<string, string>>;
  /** The beginnings of computed names that are aliases, each with the path that it stands for. */
  readonly aliases: Readonly<Record<string, string>>;
  readonly isRoot?: boolean;
  /** It is the diagram's `main`. */
  readonly isEntry?: boolean;
}

/**
 * Where a compiled source is in the imports folder, less `.mjs` or `.cjs`. `place` is its path in a build, or under
 * a run its absolute path. No part is called node_modules, which under a run is a link to the user's own.
 */
export function compiledStem(place: string): string {
  return `sources/${mirrorOf(place).replace(/(?<=^|\/)node_modules(?=\/)/g, "_node_modules")}`;
}
