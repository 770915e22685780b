import { dirname, isAbsolute, join, posix, resolve, sep } from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { literalPattern } from "../../common/base/paths.ts";
import { isFile, isFolder, realPath } from "../platform/paths.ts";

export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

export interface PatternOwner {
  /** Patterns count from here. One that begins with `!` leaves files out. */
  readonly folder: string;
  readonly patterns: readonly string[];
}

/** A pattern as a real folder and a glob within it. A folder's plain name stands for all that it holds. */
function split(folder: string, pattern: string): { base: string; glob: string } {
  const plain = resolve(folder, pattern.replace(/\\(.)/g, "$1"));
  if (isFile(plain))
    return { base: realPath(dirname(plain)), glob: literalPattern(posix.basename(plain.replaceAll(sep, "/"))) };
  if (isFolder(plain)) return { base: realPath(plain), glob: "**" };
  const { base, glob } = picomatch.scan(pattern);
  return { base: realPath(resolve(folder, base.replace(/\\(.)/g, "$1"))), glob };
}

/** Deeper folders come first, then a pattern that stays in its folder, then the one with more literal text. */
function specificity(base: string, glob: string): number {
  const literal = glob.replace(/(?<!\\)[*?]/g, "");
  const isExact = literal === glob;
  return (
    (isExact ? 1e9 : 0) +
    base.split(sep).length * 1e6 +
    (glob.includes("**") ? 0 : 1e3) +
    literal.replaceAll("/", "").length
  );
}

function exclusionOf({ folder, patterns }: PatternOwner): (path: string) => boolean {
  const tests = patterns
    .filter((pattern) => pattern.startsWith("!"))
    .map((pattern) => {
      const { base, glob } = split(folder, pattern.slice(1));
      const matches = picomatch(glob || "\0", { dot: true });
      // `**/x` means anywhere, also where the other patterns lead out of the diagram's folder.
      const start = pattern.startsWith("!**") ? "" : join(base, sep);
      return (path: string): boolean =>
        path.startsWith(start) && matches(path.slice(start.length).replaceAll(sep, "/").replace(/^\//, ""));
    });
  return (path) => tests.some((test) => test(path));
}

/** Gives each source file that matches to the owner with the most specific pattern for it, or in a tie to the first. */
export function claimFiles<Owner extends PatternOwner>(
  owners: readonly Owner[],
): { files: Map<string, Owner>; idle: { owner: Owner; pattern: string }[] } {
  const best = new Map<string, { owner: Owner; score: number }>();
  const idle: { owner: Owner; pattern: string }[] = [];
  for (const owner of owners) {
    const isExcluded = exclusionOf(owner);
    for (const pattern of owner.patterns.filter((each) => !each.startsWith("!"))) {
      const { base, glob } = split(owner.folder, pattern);
      const options = { cwd: base, ignore: "**/node_modules/**", expandDirectories: false, followSymbolicLinks: false };
      const names = glob && !isAbsolute(glob) && isFolder(base) ? globSync(glob, options) : [];
      const found = names.filter((name) => SOURCE_FILE.test(name)).map((name) => join(base, name));
      const score = specificity(base, glob);
      if (found.length === 0) idle.push({ owner, pattern });
      for (const path of found)
        if (!isExcluded(path) && score > (best.get(path)?.score ?? -1)) best.set(path, { owner, score });
    }
  }
  const sorted = [...best].sort(([a], [b]) => (a < b ? -1 : 1));
  return { files: new Map(sorted.map(([path, { owner }]) => [path, owner])), idle };
}
