import { dirname, join, posix, resolve } from "node:path";
import { globSync } from "tinyglobby";
import type { Shape } from "../../../common/diagram/model.ts";
import type { Plan } from "../../compiler/core/plan/types.ts";
import { foldersWritten } from "../../compiler/typescript/outside/mentions.ts";
import { OwnFiles } from "../../compiler/typescript/outside/neighbours.ts";
import { declarationsOf } from "../../compiler/typescript/outside/options.ts";
import { followImports, type Outside } from "../../compiler/typescript/outside/reach.ts";
import { type Source, SourceReader } from "../../compiler/typescript/outside/reader.ts";
import { type Request, TYPESCRIPT_FILE } from "../../compiler/typescript/outside/sites.ts";
import type { Tsconfig } from "../../compiler/typescript/outside/tsconfig.ts";
import { listTree } from "../../platform/list-tree.ts";
import { foldersUpFrom, isFile, isInPackages, isWithin, mirrorOf, realPath, slashed } from "../../platform/paths.ts";
import { readBytes } from "../../workspace/diagram-file.ts";
import { ASSET_FOLDER, CARRIED_FOLDER } from "./export-layout.ts";
import { resolveFile } from "./resolve.ts";

/** What the build script is told, beside its entry. */
export interface ProgramSettings {
  /** Modules that are named only while the program runs. */
  readonly scripts?: readonly string[];
  /** Folders that the program expects, though they may be empty. One called `node_modules` is a link to the packages. */
  readonly folders?: readonly string[];
  /** The diagram's folder among the carried files. */
  readonly home?: string;
}

function ambientFiles(tsconfig: Tsconfig): string[] {
  const { include, exclude } = declarationsOf(tsconfig);
  const options = { cwd: dirname(tsconfig.path), absolute: true, ignore: [...exclude, "**/node_modules/**"] };
  return globSync(include, options).map(realPath);
}

/** The user's files that go into an export. They keep their places relative to each other. */
export class Carried {
  /** The diagram's folder, with links resolved. */
  readonly root: string;
  readonly own: OwnFiles;
  /** Source files and declarations. */
  readonly files: readonly Source[];
  /** Those, and the shapes. */
  readonly sources: readonly Source[];
  /** Packages of the workspace that are carried as source files, and so are not installed. */
  readonly packages = new Set<string>();
  readonly reader = new SourceReader();
  private readonly plan: Plan;
  private readonly outside: Outside;
  private readonly base: string;
  private readonly shapes: ReadonlyMap<Shape | undefined, Source>;
  private readonly data: readonly string[];
  /** Each package whose files the code finds by a path, with the folder that holds its `node_modules`. */
  readonly packagesByPath = new Map<string, string>();
  private readonly targets = new Map<Request, string>();

  constructor(plan: Plan, outside: Outside) {
    [this.plan, this.outside] = [plan, outside];
    this.root = realPath(plan.root.folder);
    this.own = new OwnFiles(plan.assets.map(({ path }) => path));
    const shapes = [...outside.shapes.values()];
    this.shapes = new Map(shapes.map((source) => [source.shape, source]));
    this.files = this.withDeclarations();
    this.sources = [...shapes, ...this.files];
    const data = [...outside.data].filter((path) => !isInPackages(path));
    this.data = data.flatMap((path) => [...listTree(path).keys()].map((way) => posix.join(path, way)));
    for (const { folder, sites } of this.sources) {
      for (const { text } of sites.anchors.flatMap(({ uses }) => uses)) {
        const [, way, name] = /^(.*?\/)node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(text) ?? [];
        if (way && name) this.packagesByPath.set(name, join(folder, way));
      }
    }
    const paths = [
      ...this.sources.map(({ folder }) => folder),
      ...this.packagesByPath.values(),
      ...data,
      ...this.targets.values(),
    ];
    this.base = foldersUpFrom(this.root).find((folder) => paths.every((path) => isWithin(folder, path))) ?? this.root;
  }

  /** Adds ambient types and imported `.d.ts` files, which lead to nothing that runs. Notes what each request means. */
  private withDeclarations(): Source[] {
    const { reader, outside } = this;
    const files = new Map([...outside.sources].filter(([path]) => !isInPackages(path)));
    const requests = [...outside.requests];
    const add = (path: string): void => {
      if (files.has(path) || isInPackages(path)) return;
      const source = reader.ofFile(path);
      files.set(path, source);
      const more = followImports(reader, [source]);
      for (const [other, found] of more.sources) if (!files.has(other) && !isInPackages(other)) files.set(other, found);
      requests.push(...more.requests);
    };
    const tsconfigs = [
      outside.tsconfig,
      ...[...outside.shapes.values(), ...files.values()].map(({ tsconfig }) => tsconfig),
    ];
    for (const tsconfig of new Set(tsconfigs)) for (const path of tsconfig ? ambientFiles(tsconfig) : []) add(path);
    for (const { code, folder } of files.values())
      for (const [, path = ""] of code.matchAll(/^\/\/\/\s*<reference\s+path=["']([^"']+)/gm))
        if (isFile(resolve(folder, path))) add(realPath(resolve(folder, path)));
    const installed = new Set<string>();
    for (const { from, request, target } of requests) {
      const names = [request.value, ...(from.tsconfig?.aliases(request.value) ?? [])];
      const declared = target ? undefined : names.map((name) => resolveFile(from.folder, name)).find(Boolean);
      if (declared) add(realPath(declared));
      const path = target?.kind === "package" ? undefined : (target?.path ?? (declared && realPath(declared)));
      const isCarried = path !== undefined && !isInPackages(path);
      if (isCarried) this.targets.set(request, path);
      if (target?.package) (isCarried ? this.packages : installed).add(target.package.name);
    }
    for (const name of installed) this.packages.delete(name);
    return [...files.values()];
  }

  /** The carried file that a request means. */
  targetOf(request: Request): string | undefined {
    return this.targets.get(request);
  }

  sourceOf(shape: Shape): Source | undefined {
    return this.shapes.get(shape);
  }

  /** In the project. A folder above all that is carried stands for the top of it. */
  placeOf(path: string): string {
    if (isWithin(path, this.base)) return CARRIED_FOLDER;
    // One on another drive has no folder in common with the rest.
    return `${CARRIED_FOLDER}/${isWithin(this.base, path) ? slashed(this.base, path) : mirrorOf(path)}`;
  }

  async readData(): Promise<[string, Uint8Array][]> {
    const read: [string, Uint8Array][] = [];
    for (const path of this.data.filter(isFile)) read.push([this.placeOf(path), await readBytes(path)]);
    return read;
  }

  get program(): ProgramSettings {
    const required = [...this.targets].flatMap(([{ kind }, path]) =>
      kind !== "import" && this.outside.sources.has(path) ? path : [],
    );
    const scripts = [
      ...new Set(
        [...this.outside.scripts, ...required].filter((path) => !isInPackages(path)).map((path) => this.placeOf(path)),
      ),
      ...this.plan.assets.flatMap(({ path, source }) =>
        !source && TYPESCRIPT_FILE.test(path) ? `${ASSET_FOLDER}/${path}` : [],
      ),
    ];
    const folders = [...new Set([...foldersWritten(this.sources), ...this.data.filter((path) => !isFile(path))])]
      .filter((folder) => !isWithin(folder, this.root) && isWithin(this.base, folder))
      .filter(
        (folder) =>
          ![...this.data, ...this.outside.sources.keys()].some((path) => path !== folder && isWithin(folder, path)),
      )
      .filter((folder) => !isInPackages(folder))
      .concat([...new Set(this.packagesByPath.values())].map((folder) => join(folder, "node_modules")))
      .map((folder) => slashed(this.base, folder));
    const home = slashed(this.base, this.root);
    return { ...(scripts.length > 0 && { scripts }), ...(folders.length > 0 && { folders }), ...(home && { home }) };
  }

  /** Whether anything is looked for by a name that the build cannot see. */
  get needsLoader(): boolean {
    return this.program.scripts !== undefined || this.sources.some(({ sites }) => sites.computed.length > 0);
  }
}
