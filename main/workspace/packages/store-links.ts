import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import semver from "semver";
import { isPackageName } from "../../../common/base/packages.ts";
import { removeFile, removeTree } from "../../platform/remove.ts";
import { linkOwner, projectCopyOf, versionAt } from "./installed.ts";
import { type Lock, rangesOf, resolveIn } from "./lock-file.ts";
import { PackageError } from "./npm.ts";
import { fitsRange } from "./workspace-packages.ts";

function listedIn(lock: Lock): Map<string, string> {
  const { dependencies, devDependencies } = lock.get("") ?? {};
  return new Map(Object.entries({ ...devDependencies, ...dependencies }).filter(([name]) => isPackageName(name)));
}

/** The packages at the top of a store that others expect to share with their user, and all the ranges asked of each. */
function peersIn(lock: Lock): Map<string, string[]> {
  const entries = [...lock];
  const names = new Set(entries.flatMap(([, entry]) => Object.keys(entry.peerDependencies ?? {})));
  const askedOf = (name: string): string[] =>
    entries.flatMap(([path, entry]) =>
      resolveIn(lock, path, name) === `node_modules/${name}` ? (rangesOf(entry)[name] ?? []) : [],
    );
  return new Map(
    [...names]
      .filter((name) => isPackageName(name) && lock.has(`node_modules/${name}`))
      .map((name) => [name, askedOf(name)]),
  );
}

/** Whether shapes get the project's copy of a peer, and every package in the store would accept it too. */
function isShared(folder: string, lock: Lock, name: string, ranges: readonly string[]): boolean {
  const [copy, beside] = [projectCopyOf(folder, name), join(folder, "node_modules", name)];
  const isSeen = copy === beside || (!listedIn(lock).has(name) && !existsSync(beside));
  return copy !== undefined && isSeen && ranges.every((range) => fitsRange(copy, range));
}

/** False if a package has gone from a store, or the project no longer has one that the store left to it. */
export function isComplete(folder: string, store: string, lock: Lock): boolean {
  const peers = peersIn(lock);
  const isThere = (name: string): boolean =>
    existsSync(join(store, "node_modules", name)) ||
    lock.get(`node_modules/${name}`)?.optional ||
    (peers.has(name) && isShared(folder, lock, name, peers.get(name) ?? []));
  return [...listedIn(lock).keys(), ...peers.keys()].every(isThere);
}

function removeStaleLinks(modules: string, owner: string, listed: ReadonlyMap<string, string>): void {
  const names = readdirSync(modules).flatMap((name) =>
    name.startsWith("@") ? readdirSync(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
  );
  for (const name of names)
    if (!listed.has(name) && linkOwner(join(modules, name)) === owner) removeFile(join(modules, name));
}

/**
 * Links a store's packages into the `node_modules` of a diagram's folder, and says whether anything changed. A package
 * that the folder's own project installed stays, if its version will do.
 */
export function linkStore(folder: string, store: string, lock: Lock): boolean {
  const listed = listedIn(lock);
  let changed = false;
  removeStaleLinks(join(folder, "node_modules"), basename(store), listed);
  for (const [name, range] of listed) {
    const [link, target] = [join(folder, "node_modules", name), join(store, "node_modules", name)];
    if (existsSync(link) && existsSync(target) && realpathSync(link) === realpathSync(target)) continue;
    if (existsSync(link) && linkOwner(link) === undefined) {
      if (!semver.validRange(range) || fitsRange(link, range)) continue;
      throw new PackageError(
        `The diagram needs "${name}" ${range}, but ${link} holds ${versionAt(link)}. Make the two agree.`,
      );
    }
    mkdirSync(dirname(link), { recursive: true });
    removeFile(link);
    symlinkSync(target, link, "junction");
    changed = true;
  }
  // A plug-in must get the very React or GraphQL that the shapes do. Without the store's copy, Node looks further up.
  for (const [name, ranges] of peersIn(lock)) {
    const twin = join(store, "node_modules", name);
    if (!lstatSync(twin, { throwIfNoEntry: false }) || !isShared(folder, lock, name, ranges)) continue;
    removeTree(twin);
    changed = true;
  }
  return changed;
}
