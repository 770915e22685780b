import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type BuildFailure, build, type Plugin } from "esbuild";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { groupBy } from "../../../common/base/graph.ts";
import { traceNames } from "../../../common/base/text.ts";
import { installRoot } from "../../install-paths.ts";
import type { Plan, Unit } from "../plan/types.ts";
import { error } from "../problems.ts";
import type { Modules } from "../toolchain.ts";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";
import type { SourceFile } from "./generate.ts";
import {
  bindOutsideImports,
  bundleOutsideImports,
  isOutside,
  type OutsideImport,
  outputPathOf,
  runtimeOutputPath,
} from "./outside-imports.ts";
import { indexName, mirroredPath } from "./project.ts";
import { runtimeSpecifiers } from "./runtime-files.ts";

export const ENTRY = "main.mjs";

interface Bundle {
  /** Everything that went into it. */
  readonly inputs: readonly string[];
  readonly code: string;
  readonly map: string;
  readonly outside: ReadonlyMap<string, OutsideImport>;
}

/** A unit that is to be bundled. */
interface Job extends Pick<Bundle, "inputs"> {
  readonly unit: Unit;
  readonly files: readonly SourceFile[];
  /** What a stack trace calls each file. */
  readonly titles: ReadonlyMap<string, string>;
  readonly outside: Map<string, OutsideImport>;
}

/** A class that esbuild renamed to avoid a clash, which would change its `name`. */
const RENAMED_CLASS = /\bclass (_|[\w$]+\d\b)|\d = class\b/;

function isBuildFailure(cause: unknown): cause is BuildFailure {
  return cause instanceof Error && "errors" in cause;
}

function failureDiagnostics({ errors }: BuildFailure, files: readonly SourceFile[]): Diagnostic[] {
  return errors.map(({ text, location }) => {
    const shape = files.find(({ path }) => location && basename(path) === basename(location.file))?.module?.shape;
    if (shape?.kind === "code" && location)
      return error("bundle", text, { shape: shape.id, line: location.line, column: location.column + 1 });
    return error(
      "bundle",
      location && location.namespace !== "import" ? `${location.file}:${location.line}: ${text}` : text,
      { shape: shape?.id },
    );
  });
}

/** Leaves other assemblies, packages and source files out of a unit's bundle. */
function externals(plan: Plan, jobs: readonly Job[], ofRuntime: readonly string[]): Plugin {
  const indexes = new Map(plan.units.map((unit) => [indexName(unit), unit]));
  const owners = new Map(jobs.flatMap((job) => job.files.map(({ path }) => [basename(path), job])));
  const specifiers = new Set(
    jobs
      .flatMap(({ files }) => files.flatMap(({ module }) => module?.facts.specifiers.map(({ value }) => value) ?? []))
      .filter(isOutside),
  );
  return {
    name: "externals",
    setup(builder): void {
      builder.onResolve({ filter: /\.assembly\.ts$/ }, ({ path, importer }) => {
        const [target, job] = [indexes.get(basename(path)), owners.get(basename(importer))];
        return target && job && target !== job.unit ? { path: `./${target.fileName}.mjs`, external: true } : undefined;
      });
      if (specifiers.size + ofRuntime.length === 0) return;
      builder.onResolve({ filter: /./ }, ({ path: specifier, kind, importer }) => {
        const job = owners.get(basename(importer));
        if (!job && ofRuntime.includes(specifier)) return { path: `./${runtimeOutputPath(specifier)}`, external: true };
        if (!job || !specifiers.has(specifier)) return undefined;
        const {
          unit: { folder },
          outside,
        } = job;
        const path = outputPathOf(specifier, folder, plan.root.folder);
        const item = outside.get(path) ?? { specifier, folder, names: new Set() };
        if (kind === "dynamic-import") item.names.add("*");
        outside.set(path, item);
        return { path: `./${path}`, external: true };
      });
    },
  };
}

/** Bundles each unit to its own module, and keeps the bundles whose sources have not changed. */
export class Bundler {
  private readonly folder: string;
  private bundles = new Map<string, Bundle>();

  constructor(folder: string) {
    this.folder = folder;
  }

  async bundle(plan: Plan, files: readonly SourceFile[]): Promise<Omit<Modules, "launch"> | Diagnostic[]> {
    try {
      return await this.bundleAll(plan, files);
    } catch (cause) {
      if (isBuildFailure(cause)) return failureDiagnostics(cause, files);
      throw cause;
    }
  }

  private async bundleAll(plan: Plan, files: readonly SourceFile[]): Promise<Omit<Modules, "launch">> {
    const names = traceNames(plan.diagram);
    const byUnit = groupBy(
      files.filter(({ isRuntime }) => !isRuntime),
      ({ unit }) => unit,
    );
    const jobs = plan.units.map((unit): Job => {
      const own = byUnit.get(unit) ?? [];
      const titles = new Map(
        own.map(({ path, module }) => [basename(path), names.get(module?.shape.id ?? "") ?? `${unit.fileName}.mjs`]),
      );
      return {
        unit,
        files: own,
        titles,
        outside: new Map(),
        inputs: [...own.flatMap(({ path, text }) => [path, text]), ...titles.values()],
      };
    });
    const stale = jobs.filter(
      ({ unit, inputs }) => !isDeepStrictEqual(this.bundles.get(unit.fileName)?.inputs, inputs),
    );
    const ofRuntime = runtimeSpecifiers(files);
    const plain = await this.run(plan, stale, ofRuntime, false);
    // Keeping names wraps every function in a call, so it is done only where a class would lose its name.
    const named = await this.run(
      plan,
      stale.filter(({ unit }) => RENAMED_CLASS.test(plain.get(unit)?.code ?? "")),
      ofRuntime,
      true,
    );
    const results = plan.units.flatMap((unit) => {
      const bundle = named.get(unit) ?? plain.get(unit) ?? this.bundles.get(unit.fileName);
      return bundle ? { unit, bundle, cached: !plain.has(unit) } : [];
    });
    const output = new Map<string, string>();
    const outside = new Map<string, OutsideImport>();
    for (const { unit, bundle } of results) {
      output.set(`${unit.fileName}.mjs`, bundle.code).set(`${unit.fileName}.mjs.map`, bundle.map);
      for (const [path, item] of bundle.outside) {
        outside.set(path, { ...item, names: new Set([...item.names, ...(outside.get(path)?.names ?? [])]) });
      }
    }
    for (const [path, code] of await bundleOutsideImports(outside, plan.root.folder)) output.set(path, code);
    this.bundles = new Map(results.map(({ unit, bundle }) => [unit.fileName, bundle]));
    const labels = (cached: boolean): string[] =>
      results.filter((result) => result.cached === cached).map(({ unit }) => unit.label);
    return { files: output, entry: ENTRY, built: labels(false), cached: labels(true) };
  }

  /** One call for all the units, so that esbuild lists the folder once. */
  private async run(
    plan: Plan,
    jobs: readonly Job[],
    ofRuntime: readonly string[],
    keepNames: boolean,
  ): Promise<Map<Unit, Bundle>> {
    if (jobs.length === 0) return new Map();
    const home = join(this.folder, mirroredPath(plan.root.folder, "."));
    const { outputFiles } = await build({
      ...BUNDLE_OPTIONS,
      absWorkingDir: home,
      entryPoints: jobs.map(({ unit }) => ({
        in: join(this.folder, mirroredPath(unit.folder, indexName(unit))),
        out: unit.fileName,
      })),
      outdir: home,
      outExtension: { ".js": ".mjs" },
      tsconfigRaw: { compilerOptions: { target: "es2023" } },
      sourcemap: "linked",
      sourcesContent: false,
      keepNames,
      plugins: [externals(plan, jobs, ofRuntime)],
    });
    const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
    return new Map(
      jobs.map(({ unit, titles, inputs, outside }) => {
        const map: { sources: string[] } = JSON.parse(texts.get(`${unit.fileName}.mjs.map`) ?? "");
        const sources = map.sources.map(
          (source) =>
            titles.get(basename(source)) ??
            titles.get(decodeURIComponent(basename(source))) ??
            `shapewright:${basename(source)}`,
        );
        const bundled = texts.get(`${unit.fileName}.mjs`) ?? "";
        for (const specifier of ofRuntime) {
          const path = runtimeOutputPath(specifier);
          if (bundled.includes(`"./${path}"`)) outside.set(path, { specifier, folder: installRoot, names: new Set() });
        }
        const code = bindOutsideImports(bundled, outside);
        return [unit, { inputs, outside, code, map: JSON.stringify({ ...map, sources }) }];
      }),
    );
  }
}
