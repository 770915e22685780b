import { existsSync, lstatSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import semver from "semver";
import { type Dependencies, isPackageName } from "../../../common/base/packages.ts";
import { listOf, oneLine } from "../../../common/base/text.ts";
import { writeWhole } from "../diagram-file.ts";
import { describeFileError } from "../file-error.ts";
import { removeFile } from "../remove.ts";
import { hasTypes, installedVersion, readJson, readOptional, typesPackageOf } from "./installed.ts";
import { npmInstall, PackageError, type Work } from "./npm.ts";

interface Manifest {
  readonly dependencies: Dependencies;
  /** The `@types` packages. */
  readonly devDependencies: Dependencies;
}

/**
 * A diagram's packages. npm installs them in a folder of their own, and each is linked into the `node_modules`
 * beside the diagram. So a package.json there, and other diagrams in that folder, are left alone.
 */
export class PackageStore {
  private readonly folder: string;
  private readonly own: string;
  private readonly lock: string;

  constructor(diagramPath: string) {
    this.folder = dirname(diagramPath);
    this.own = join(this.folder, "node_modules", ".shapewright", basename(diagramPath));
    this.lock = `${diagramPath}.lock`;
  }

  /** Installs unless every package is there already, and says whether anything changed. */
  async ensure(dependencies: Dependencies, work: Work): Promise<boolean> {
    const wanted = Object.entries(dependencies);
    if (wanted.length === 0) return false;
    const lock = readOptional(this.lock);
    const { dependencies: held = {} } = readJson<Manifest>(join(this.own, "package.json"));
    const isHeld =
      lock !== undefined &&
      lock === readOptional(join(this.own, "package-lock.json")) &&
      wanted.every(([name, range]) => held[name] === this.located(range));
    if (isHeld) return this.link();
    if (
      lock === undefined &&
      wanted.every(([name, range]) => semver.satisfies(installedVersion(this.folder, name) ?? "", range))
    )
      return false;
    await this.install(dependencies, work);
    return true;
  }

  /** Makes the packages those given. In the result, the `latest` of the package `pinned` has become a range. */
  async install(dependencies: Dependencies, work: Work, pinned?: string): Promise<Dependencies> {
    const names = Object.keys(dependencies);
    const bad = names.find((name) => !isPackageName(name));
    if (bad !== undefined) throw new PackageError(`"${oneLine(bad)}" is not the name of an npm package.`);
    try {
      work.onProgress?.(names.length > 0 ? `Installing ${listOf(names)}…` : "Removing packages…");
      await mkdir(this.own, { recursive: true });
      const lock = readOptional(this.lock);
      await (lock === undefined
        ? removeFile(join(this.own, "package-lock.json"))
        : writeFile(join(this.own, "package-lock.json"), lock));
      const locked =
        readJson<{ packages: Record<string, Partial<Manifest>> }>(this.lock).packages?.[""]?.devDependencies ?? {};
      let types = Object.fromEntries(
        Object.entries(locked).filter(
          ([name]) => names.some((other) => typesPackageOf(other) === name) && !names.includes(name),
        ),
      );
      await this.installExactly(dependencies, types, work);

      let result = dependencies;
      if (pinned !== undefined && dependencies[pinned] === "latest") {
        result = { ...dependencies, [pinned]: `^${installedVersion(this.own, pinned)}` };
        await this.installExactly(result, types, work);
      }
      for (const name of names) {
        const typed = typesPackageOf(name);
        if (typed in types || names.includes(typed) || hasTypes(join(this.own, "node_modules", name))) continue;
        work.onProgress?.(`Looking for the types of "${name}"…`);
        // Many packages have none, and are then untyped.
        const more = { ...types, [typed]: "*" };
        types = await this.installExactly(result, more, work).then(
          () => more,
          () => types,
        );
      }
      work.signal?.throwIfAborted();
      this.link();
      await (names.length > 0
        ? writeWhole(this.lock, await readFile(join(this.own, "package-lock.json")))
        : removeFile(this.lock));
      return result;
    } catch (error) {
      throw error instanceof PackageError
        ? error
        : new PackageError(`Packages cannot be installed in ${this.folder}: ${describeFileError(error)}.`);
    }
  }

  /** A package given by a path is relative to the diagram. */
  private located(range: string): string {
    const path = /^(?:file:|(?=\.\.?\/))(.*)/.exec(range)?.[1];
    return path === undefined ? range : `file:${relative(this.own, resolve(this.folder, path)).split(sep).join("/")}`;
  }

  private async installExactly(wanted: Dependencies, devDependencies: Dependencies, work: Work): Promise<void> {
    const path = join(this.own, "package.json");
    const before = readOptional(path) ?? "{}";
    const dependencies = Object.fromEntries(Object.entries(wanted).map(([name, range]) => [name, this.located(range)]));
    await writeFile(path, JSON.stringify({ name: "diagram", private: true, dependencies, devDependencies }));
    try {
      await npmInstall(this.own, work);
    } catch (error) {
      await writeFile(path, before);
      throw error;
    }
  }

  /** Says whether any link is new. A package that the folder's own project installed stays, if its version will do. */
  private link(): boolean {
    const { dependencies = {}, devDependencies = {} } = readJson<Manifest>(join(this.own, "package.json"));
    let changed = false;
    for (const [name, range] of Object.entries({ ...devDependencies, ...dependencies })) {
      const [link, target] = [join(this.folder, "node_modules", name), join(this.own, "node_modules", name)];
      const found = lstatSync(link, { throwIfNoEntry: false });
      if (existsSync(link) && realpathSync(link) === realpathSync(target)) continue;
      if (
        found &&
        existsSync(link) &&
        !(found.isSymbolicLink() && realpathSync(link).includes(`${sep}.shapewright${sep}`))
      ) {
        const version = installedVersion(this.folder, name) ?? "";
        if (!semver.validRange(range) || semver.satisfies(version, range)) continue;
        throw new PackageError(
          `The diagram needs "${name}" ${range}, but ${link} holds ${version}. Make the two agree.`,
        );
      }
      mkdirSync(dirname(link), { recursive: true });
      removeFile(link);
      symlinkSync(target, link, "junction");
      changed = true;
    }
    return changed;
  }
}
