// Which source file a package.json means, when it names only what a build would write.
import { dirname, join, posix, resolve } from "node:path";
import { isWithin, slashed } from "../platform/paths.ts";
import { readJson, readOptional } from "./packages/installed.ts";

interface Manifest {
  readonly name: string;
  readonly bin: string | Record<string, string>;
  readonly scripts: Record<string, string>;
  readonly exports: unknown;
  readonly source: string;
  readonly module: string;
  readonly main: string;
}

const ENDING = /(\.(d|esm?|cjs|umd|min|modern))?\.([cm]?[jt]s|[jt]sx)$/;
const OUTPUT_FOLDERS = /^((dist|build|lib|out|esm|cjs|es|types)\/)+/;
const USUAL = [
  "src/main",
  "src/index",
  "main",
  "index",
  "source/index",
  "lib/index",
  "src/cli",
  "src/server",
  "src/app",
];

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The source files of one package, among which its entries are looked for. */
export class PackageSources {
  private readonly folder: string;
  private readonly manifest: Partial<Manifest>;
  /** By path from the package's folder, without its ending. */
  private readonly stems = new Map<string, string>();

  constructor(folder: string, sources: Iterable<string>) {
    this.folder = folder;
    this.manifest = readJson<Manifest>(join(folder, "package.json"));
    for (const path of sources)
      if (isWithin(folder, path) && !/\.d\.[cm]?ts$/.test(path))
        this.stems.set(slashed(folder, path).replace(ENDING, ""), path);
  }

  /** What `import` of the package gives. `subpath` is `.` or begins with `./`. */
  exported(subpath = "."): string | undefined {
    const { exports, source, module, main } = this.manifest;
    const hasSubpaths = Object.keys(Object(exports)).some((key) => key.startsWith("."));
    const listed = textsIn(hasSubpaths ? Object(exports)[subpath] : subpath === "." ? exports : undefined);
    const named = subpath === "." ? [source, ...listed, module, main] : [...listed, subpath];
    return this.first(named) ?? (subpath === "." ? this.first(USUAL) : undefined);
  }

  /** What the package runs: its command, else what its `start` or `dev` script starts, else what it exports. */
  started(): string | undefined {
    const { name = "", bin, scripts = {} } = this.manifest;
    const commands = [Object(bin)[posix.basename(name)], ...textsIn(bin)].filter((path) => typeof path === "string");
    const words = ["start", "start:prod", "dev", "start:dev"].flatMap((script) =>
      String(scripts[script] ?? "").split(/[\s"']+/),
    );
    const scripted = words.filter((word) => ENDING.test(word) && !/config|(^|\/)scripts\//.test(word));
    return this.first([...commands.flatMap((path) => [this.loadedBy(path), path]), ...scripted]) ?? this.exported();
  }

  /** A command is often a stub that loads the build's output. One that loads a source is the program itself. */
  private loadedBy(command: string): string | undefined {
    const path = resolve(this.folder, command);
    const named = /["'](\.\.?\/(?:dist|build|lib|out)\/[^"']+)["']/.exec(readOptional(path) ?? "")?.[1];
    if (!named) return undefined;
    const [own, loaded] = [slashed(this.folder, path), slashed(this.folder, resolve(dirname(path), named))];
    const areSources = [own, loaded].every((file) => this.stems.has(file.replace(ENDING, "")));
    return areSources || OUTPUT_FOLDERS.test(own) || !OUTPUT_FOLDERS.test(loaded) ? undefined : loaded;
  }

  private first(paths: readonly (string | undefined)[]): string | undefined {
    for (const path of paths) {
      const found = typeof path === "string" ? this.sourceOf(posix.normalize(path).replace(ENDING, "")) : undefined;
      if (found) return found;
    }
    return undefined;
  }

  private sourceOf(stem: string): string | undefined {
    const inner = stem.replace(OUTPUT_FOLDERS, "");
    const places = [stem, `src/${inner}`, `source/${inner}`, inner].flatMap((place) => [place, `${place}/index`]);
    const exact = places.map((place) => this.stems.get(place)).find(Boolean);
    if (exact || inner === stem || inner === "index") return exact;
    // A bundler writes its entries side by side, wherever their sources are.
    const alike = [...this.stems.keys()].filter((other) => other.endsWith(`/${inner}`));
    return alike.length === 1 ? this.stems.get(alike[0] ?? "") : undefined;
  }
}
