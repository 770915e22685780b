import { join, posix } from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { isFile } from "../../platform/paths.ts";
import { ignoredByGit } from "../../workspace/git.ts";

/** These lie beside the code that they test, and would tie every box to every other. */
const TESTS = [
  ...["test", "spec", "test-d", "bench", "stories"].map((kind) => `**/*.${kind}.*`),
  ...["test", "tests", "__tests__", "__mocks__", "__fixtures__"].map((folder) => `**/${folder}/**`),
];

/** At the top of a project or of one of its packages, these hold no part of the product. */
const BESIDE_PRODUCT =
  /^(dist|build|out|coverage|docs?|(web)?site|examples?|bench(marks?)?|scripts|e2e|fixtures|playgrounds?|templates?|vendor|public)\/|^[^/]*(\.config|\.conf|rc|\.workspace)\.[^/]*$/;

function matcherOf(pattern: string): (path: string) => boolean {
  const matches = picomatch(pattern);
  return (path) => matches(path);
}

export interface ProjectFiles {
  /** From the project's folder, with forward slashes. */
  readonly sources: readonly string[];
  /** The source files that are not part of the product, tests apart. */
  readonly others: readonly string[];
  /** The tests, by the pattern that finds them. */
  readonly tests: ReadonlyMap<string, readonly string[]>;
  /** The folders of the packages within it. */
  readonly packages: ReadonlySet<string>;
}

/** The product's source files. A package that has a `src` folder keeps them all there. */
export async function listProject(root: string): Promise<ProjectFiles> {
  const options = { cwd: root, ignore: "**/node_modules/**", followSymbolicLinks: false };
  const found = globSync("**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}", options).sort();
  const tests = new Map(TESTS.map((pattern) => [pattern, found.filter(matcherOf(pattern))]));
  const isTest = new Set([...tests.values()].flat());
  const all = found.filter((path) => !isTest.has(path));
  const ignored = await ignoredByGit(root);
  const homes = new Map<string, string>();
  const homeOf = (folder: string): string => {
    const isHome = (): boolean => folder === "." || isFile(join(root, folder, "package.json"));
    const home = homes.get(folder) ?? (isHome() ? folder : homeOf(posix.dirname(folder)));
    homes.set(folder, home);
    return home;
  };
  const placed = all.map((path) => {
    const home = homeOf(posix.dirname(path));
    return { path, home, inner: home === "." ? path : path.slice(home.length + 1) };
  });
  const possible = placed.filter(
    ({ path, inner }) => !ignored(path) && !BESIDE_PRODUCT.test(path) && !BESIDE_PRODUCT.test(inner),
  );
  const withSrc = new Set(possible.flatMap(({ home, inner }) => (inner.startsWith("src/") ? home : [])));
  const product = possible.filter(
    ({ home, inner }) => !withSrc.has(home) || inner.startsWith("src/") || /^(main|index)\.[cm]?tsx?$/.test(inner),
  );
  const sources = new Set(product.map(({ path }) => path));
  return {
    sources: [...sources],
    tests,
    others: all.filter((path) => !sources.has(path)),
    packages: new Set(product.flatMap(({ home }) => (home === "." ? [] : home))),
  };
}
