import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Dependencies } from "../../../common/base/packages.ts";
import { readJson } from "./installed.ts";

export interface LockEntry {
  /** Present where the folder's name is an alias. */
  readonly name?: string;
  readonly resolved?: string;
  readonly link?: boolean;
  readonly optional?: boolean;
  readonly inBundle?: boolean;
  readonly hasInstallScript?: boolean;
  readonly os?: readonly string[];
  readonly dependencies?: Dependencies;
  readonly devDependencies?: Dependencies;
  readonly optionalDependencies?: Dependencies;
  readonly peerDependencies?: Dependencies;
}

/** npm's entries by path, such as `node_modules/a/node_modules/b`. That of the install itself is `""`. */
export type Lock = ReadonlyMap<string, LockEntry>;

export function readLock(path: string): Lock {
  return new Map(Object.entries(readJson<{ packages: Record<string, LockEntry> }>(path).packages ?? {}));
}

export function nameAt(path: string, entry: LockEntry): string {
  return entry.name ?? path.replace(/.*node_modules\//, "");
}

export function rangesOf({ dependencies, optionalDependencies, peerDependencies }: LockEntry): Dependencies {
  return { ...peerDependencies, ...optionalDependencies, ...dependencies };
}

/** The path of the package that the one at `from` gets by a name. */
export function resolveIn(lock: Lock, from: string, name: string): string | undefined {
  const path = `${from && `${from}/`}node_modules/${name}`;
  if (lock.has(path)) return path;
  return from === ""
    ? undefined
    : resolveIn(lock, from.slice(0, Math.max(0, from.lastIndexOf("/node_modules/"))), name);
}

/** The paths of the packages in a store that some of its top ones need, those included. Dependencies come first. */
export function pathsInUse(store: string, lock: Lock, names: readonly string[]): string[] {
  const [seen, paths] = [new Set<string>(), [] as string[]];
  const visit = (from: string, name: string): void => {
    const path = resolveIn(lock, from, name);
    if (path === undefined || seen.has(path) || !existsSync(join(store, path))) return;
    seen.add(path);
    for (const other of Object.keys(rangesOf(lock.get(path) ?? {}))) visit(path, other);
    paths.push(path);
  };
  for (const name of names) visit("", name);
  return paths;
}
