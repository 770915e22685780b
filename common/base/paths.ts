// Paths as text, for code that has no `node:path`. Results have forward slashes, which Windows takes too.

export function isAbsolutePath(path: string): boolean {
  return /^(\/|\\\\|[a-z]:[\\/])/i.test(path);
}

/** In any other path, a backslash is part of a name. */
export function withSlashes(path: string): string {
  return /^(\\\\|[a-z]:\\)/i.test(path) ? path.replaceAll("\\", "/") : path;
}

/** The root, and then each name. */
function partsOf(absolute: string): string[] {
  const [, root = "", rest = ""] = /^(\/\/[^/]+\/[^/]+|[a-z]:|)(.*)$/is.exec(withSlashes(absolute)) ?? [];
  const names: string[] = [];
  for (const name of rest.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return [root, ...names];
}

export function absolutePath(folder: string, path: string): string {
  const [root, ...names] = partsOf(isAbsolutePath(path) ? path : `${withSlashes(folder).replace(/\/$/, "")}/${path}`);
  return `${root}/${names.join("/")}`;
}

/** A path on another drive stays absolute. */
export function relativePath(folder: string, absolute: string): string {
  const [from, to] = [partsOf(folder), partsOf(absolute)];
  if (from[0]?.toLowerCase() !== to[0]?.toLowerCase()) return absolutePath(folder, absolute);
  let shared = 1;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/") || ".";
}

/** Makes a path a pattern that matches only itself, even with the brackets of a route such as `[id].ts`. */
export function literalPattern(path: string): string {
  return path.replace(/[*?[\]{}()!\\]/g, "\\$&");
}
