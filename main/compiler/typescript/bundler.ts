import { basename, dirname, join } from "node:path";
import { type BuildFailure, build, type Plugin } from "esbuild";
import type { Diagnostic } from "../../../common/diagnostic.ts";
import { groupBy } from "../../../common/graph.ts";
import { traceNames } from "../../../common/text.ts";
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
} from "./outside-imports.ts";
import { indexName } from "./project.ts";

interface Bundle {
  /** Everything that went into it. */
  readonly inputs: readonly string[];
  readonly code: string;
  readonly map: string;
  readonly outside: ReadonlyMap<string, OutsideImport>;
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
    const results = await Promise.all(
      plan.units.map(async (unit) => {
        const own = byUnit.get(unit) ?? [];
        const titles = new Map(
          own.map(({ path, module }) => [basename(path), names.get(module?.shape.id ?? "") ?? `${unit.fileName}.mjs`]),
        );
        const inputs = [...own.flatMap(({ path, text }) => [path, text]), ...titles.values()];
        const last = this.bundles.get(unit.fileName);
        const cached =
          last?.inputs.length === inputs.length && last.inputs.every((input, index) => input === inputs[index]);
        return {
          unit,
          cached,
          bundle: cached ? last : { inputs, ...(await this.bundleUnit(plan, unit, own, titles)) },
        };
      }),
    );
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
    return { files: output, entry: "main.mjs", built: labels(false), cached: labels(true) };
  }

  private async bundleUnit(
    plan: Plan,
    unit: Unit,
    files: readonly SourceFile[],
    titles: ReadonlyMap<string, string>,
  ): Promise<Omit<Bundle, "inputs">> {
    const entry = join(this.folder, files.find(({ module }) => !module)?.path ?? "");
    const specifiers = new Set(
      files.flatMap(({ module }) => module?.facts.specifiers.map(({ value }) => value) ?? []).filter(isOutside),
    );
    const outside = new Map<string, OutsideImport>();
    const referenced = new Map([...unit.references.keys()].map((target) => [indexName(target), target]));
    const externals: Plugin = {
      name: "externals",
      setup(builder): void {
        builder.onResolve({ filter: /\.assembly\.ts$/ }, ({ path }) => {
          const target = referenced.get(basename(path));
          return target && { path: `./${target.fileName}.mjs`, external: true };
        });
        if (specifiers.size === 0) return;
        builder.onResolve({ filter: /./ }, ({ path: specifier, kind }) => {
          if (!specifiers.has(specifier)) return undefined;
          const path = outputPathOf(specifier, unit.folder, plan.root.folder);
          const item = outside.get(path) ?? { specifier, folder: unit.folder, names: new Set() };
          if (kind === "dynamic-import") item.names.add("*");
          outside.set(path, item);
          return { path: `./${path}`, external: true };
        });
      },
    };
    const run = async (keepNames: boolean): Promise<{ code: string; map: string }> => {
      const { outputFiles } = await build({
        ...BUNDLE_OPTIONS,
        absWorkingDir: dirname(entry),
        entryPoints: [entry],
        outfile: `${unit.fileName}.mjs`,
        tsconfigRaw: { compilerOptions: { target: "es2023" } },
        sourcemap: "linked",
        sourcesContent: false,
        keepNames,
        plugins: [externals],
      });
      const textOf = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
      return { code: textOf(".mjs"), map: textOf(".map") };
    };
    // Keeping names wraps every function in a call, so it is done only where a class would lose its name.
    const plain = await run(false);
    const { code, map } = RENAMED_CLASS.test(plain.code) ? await run(true) : plain;
    const parsed: { sources: string[] } = JSON.parse(map);
    const sources = parsed.sources.map(
      (source) =>
        titles.get(basename(source)) ??
        titles.get(decodeURIComponent(basename(source))) ??
        `shapewright:${basename(source)}`,
    );
    return { code: bindOutsideImports(code, outside), map: JSON.stringify({ ...parsed, sources }), outside };
  }
}
