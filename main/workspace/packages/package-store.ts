import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { type Dependencies, isPackageName } from "../../../common/base/packages.ts";
import { listOf, oneLine, plural } from "../../../common/base/text.ts";
import type { Settings } from "../../../common/diagram/model.ts";
import { describeFileError } from "../../platform/file-error.ts";
import { slashed } from "../../platform/paths.ts";
import { removeFile } from "../../platform/remove.ts";
import type { TaskControl } from "../../platform/task.ts";
import { writeWhole } from "../diagram-file.ts";
import {
  hasTypes,
  installedVersion,
  projectCopyOf,
  readJson,
  readOptional,
  storeFolderOf,
  typesPackageOf,
} from "./installed.ts";
import { readLock } from "./lock-file.ts";
import { npmInstall, onOneLine, PackageError } from "./npm.ts";
import { runScripts } from "./run-scripts.ts";
import { isComplete, linkStore } from "./store-links.ts";
import { fitsRange, withoutWorkspacePackages } from "./workspace-packages.ts";

/**
 * A diagram's packages. npm installs them in a folder of their own, and each is linked into the `node_modules`
 * beside the diagram. So a package.json there, and other diagrams in that folder, are left alone.
 */
export class PackageStore {
  private readonly path: string;
  private readonly folder: string;
  private readonly own: string;
  private readonly lock: string;
  private readonly ownLock: string;

  constructor(diagramPath: string) {
    this.path = diagramPath;
    this.folder = dirname(diagramPath);
    this.own = storeFolderOf(diagramPath);
    this.lock = `${diagramPath}.lock`;
    this.ownLock = join(this.own, "package-lock.json");
  }

  /** Installs what is missing, runs the allowed scripts that have not run, and says whether anything changed. */
  ensure({ dependencies = {}, allowScripts = [] }: Settings, work: TaskControl): Promise<boolean> {
    return this.explainingFailure(async () => {
      const line = onOneLine(work);
      const wanted = withoutWorkspacePackages(this.folder, dependencies);
      if (Object.keys(wanted).length === 0 || this.isLeftToProject(wanted)) return false;
      const isHeld = this.holds(wanted);
      if (!isHeld) await this.installWithTypes(wanted, line);
      const hasLinked = linkStore(this.folder, this.own, readLock(this.ownLock));
      return (await runScripts(this.path, wanted, allowScripts, line)) || hasLinked || !isHeld;
    });
  }

  /** Makes the packages those given. In the result, the `latest` of the package `pinned` has become a range. */
  install(dependencies: Dependencies, work: TaskControl, pinned?: string): Promise<Dependencies> {
    return this.explainingFailure(async () => {
      const wanted = withoutWorkspacePackages(this.folder, dependencies);
      const result = { ...dependencies, ...(await this.installWithTypes(wanted, onOneLine(work), pinned)) };
      // A package of the workspace, in whatever version it has.
      return pinned !== undefined && result[pinned] === "latest" ? { ...result, [pinned]: "*" } : result;
    });
  }

  private async explainingFailure<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof PackageError
        ? error
        : new PackageError(`Packages cannot be installed in ${this.folder}: ${describeFileError(error)}.`);
    }
  }

  private isLeftToProject(wanted: Dependencies): boolean {
    const isThere = ([name, range]: [string, string]): boolean => {
      const copy = projectCopyOf(this.folder, name);
      // A link that was made for a diagram may stand in front of it.
      return copy !== undefined && fitsRange(copy, range) && !this.hides(name, copy);
    };
    return !existsSync(this.lock) && Object.entries(wanted).every(isThere);
  }

  private hides(name: string, copy: string): boolean {
    const beside = join(this.folder, "node_modules", name);
    return copy !== beside && existsSync(beside);
  }

  private holds(wanted: Dependencies): boolean {
    const text = readOptional(this.lock);
    if (text === undefined || text !== readOptional(this.ownLock)) return false;
    const { dependencies: held = {} } = readJson<{ dependencies: Dependencies }>(join(this.own, "package.json"));
    return (
      Object.entries(wanted).every(([name, range]) => held[name] === this.located(range)) &&
      isComplete(this.folder, this.own, readLock(this.ownLock))
    );
  }

  private async installWithTypes(wanted: Dependencies, work: TaskControl, pinned?: string): Promise<Dependencies> {
    const names = Object.keys(wanted);
    const bad = names.find((name) => !isPackageName(name));
    if (bad !== undefined) throw new PackageError(`"${oneLine(bad)}" is not the name of an npm package.`);
    const title = names.length > 0 ? `Installing ${listOf(names)}…` : "Removing packages…";
    work.onProgress?.(title);
    let fetched = 0;
    const install = (dependencies: Dependencies, types: Dependencies): Promise<void> =>
      this.installExactly(dependencies, types, work.signal, (count) => {
        fetched += count;
        work.onProgress?.(`${title} ${plural(fetched, "package")} fetched`);
      });

    await mkdir(this.own, { recursive: true });
    const lock = readOptional(this.lock);
    await (lock === undefined ? removeFile(this.ownLock) : writeFile(this.ownLock, lock));
    let types = Object.fromEntries(
      Object.entries(readLock(this.lock).get("")?.devDependencies ?? {}).filter(
        ([name]) => names.some((other) => typesPackageOf(other) === name) && !names.includes(name),
      ),
    );
    let result = wanted;
    await install(result, types);
    if (pinned !== undefined && wanted[pinned] === "latest") {
      result = { ...wanted, [pinned]: `^${installedVersion(this.own, pinned)}` };
      await install(result, types);
    }
    for (const name of names) {
      const typed = typesPackageOf(name);
      if (typed in types || names.includes(typed) || hasTypes(join(this.own, "node_modules", name))) continue;
      work.onProgress?.(`Looking for the types of "${name}"…`);
      // Many packages have none, and are then untyped.
      const more = { ...types, [typed]: "*" };
      types = await install(result, more).then(
        () => more,
        () => types,
      );
    }
    if (work.signal?.aborted) throw new PackageError("The install was cancelled.");
    linkStore(this.folder, this.own, readLock(this.ownLock));
    await (names.length > 0 ? writeWhole(this.lock, await readFile(this.ownLock)) : removeFile(this.lock));
    return result;
  }

  /** A package given by a path is relative to the diagram. */
  private located(range: string): string {
    const path = /^(?:file:|(?=\.\.?\/))(.*)/.exec(range)?.[1];
    return path === undefined ? range : `file:${slashed(this.own, resolve(this.folder, path))}`;
  }

  /** `devDependencies` are the `@types` packages. */
  private async installExactly(
    wanted: Dependencies,
    devDependencies: Dependencies,
    signal: AbortSignal | undefined,
    onFetched: (count: number) => void,
  ): Promise<void> {
    const path = join(this.own, "package.json");
    const before = readOptional(path) ?? "{}";
    const dependencies = Object.fromEntries(Object.entries(wanted).map(([name, range]) => [name, this.located(range)]));
    await writeFile(path, JSON.stringify({ name: "diagram", private: true, dependencies, devDependencies }));
    try {
      await npmInstall(this.own, signal, onFetched);
    } catch (error) {
      await writeFile(path, before);
      throw error;
    }
  }
}
