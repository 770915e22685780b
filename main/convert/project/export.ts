import { type Diagnostic, hasErrors } from "../../../common/base/diagnostic.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { Variant } from "../../compiler/core/plan/types.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { generateSources } from "../../compiler/typescript/link/generate.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import type { Layout } from "../../compiler/typescript/names/source-file.ts";
import type { OutputFiles } from "../../platform/write-folder.ts";
import { Carried } from "./export-carried.ts";
import { writeProject } from "./export-folder.ts";
import { ASSET_FOLDER, ENTRY, projectLayout } from "./export-layout.ts";
import {
  analyseInstalled,
  dependenciesOf,
  packagesUsed,
  runtimeDependencies,
  untypedPackages,
} from "./export-packages.ts";
import { scaffold } from "./export-scaffold.ts";
import { projectSettings } from "./export-settings.ts";
import { carriedSource, shapeSource } from "./export-sources.ts";
import { formatSource } from "./format.ts";

export interface Project {
  readonly diagnostics: readonly Diagnostic[];
  /** By path within the project; absent if the diagram has an error. */
  readonly files?: OutputFiles;
}

/** A project that is more than the diagram's program. */
export interface Target {
  readonly variant: Variant;
  /** The file that `npm start` runs. */
  readonly entry: string;
  /** The diagram's own ranges win. */
  readonly dependencies: Readonly<Record<string, string>>;
  /** Further source files, by path. */
  sourcesOf(
    linked: Linked,
    layout: Layout,
    carried: Carried,
    diagnostics: Diagnostic[],
  ): Iterable<readonly [string, string]>;
}

/** The files of a TypeScript project that does what the diagram does. */
export async function projectOf(compiler: Compiler, diagram: Diagram, name: string, target?: Target): Promise<Project> {
  const { linked, outside, assets, ...analysis } = await analyseInstalled(compiler, diagram, target?.variant);
  const diagnostics = [...analysis.diagnostics];
  if (!linked || !outside || hasErrors(diagnostics)) return { diagnostics };
  const { plan } = linked;
  const layout = projectLayout(plan);
  const carried = new Carried(plan, outside);
  const added = [...(target?.sourcesOf(linked, layout, carried, diagnostics) ?? [])];
  if (hasErrors(diagnostics)) return { diagnostics };
  const used = packagesUsed(plan, outside, carried);
  const sources = generateSources(linked, layout);
  const settings = projectSettings(plan, layout, carried);
  const dependencies = new Map([
    ...runtimeDependencies(sources),
    ...Object.entries(target?.dependencies ?? {}),
    ...dependenciesOf(diagram, plan, new Map([...used, ...settings.packages]), carried, diagnostics),
  ]);
  const program = { entry: target?.entry ?? ENTRY, ...carried.program };
  const files = new Map<string, string | Uint8Array>([
    ...scaffold(name, {
      dependencies,
      allowScripts: diagram.settings.allowScripts ?? [],
      program,
      needsLoader: carried.needsLoader,
    }),
    ...untypedPackages(used.keys(), diagnostics),
    ...(await carried.readData()),
    ...carried.files.map((source): [string, string] => [carried.placeOf(source.path), carriedSource(source, carried)]),
  ]);
  for (const [path, text] of settings.files)
    if (!files.has(path) || path.endsWith("tsconfig.json")) files.set(path, text);
  for (const [path, content] of assets) files.set(`${ASSET_FOLDER}/${path}`, content);
  for (const file of sources) files.set(file.path, await formatSource(shapeSource(file, carried), file.path));
  diagnostics.push(...outside.limits);
  for (const [path, text] of added) files.set(path, await formatSource(text));
  return { diagnostics, files };
}

/** Writes the project unless the diagram has an error. It throws a `FileError` if `out` cannot take it. */
export async function exportProject(
  compiler: Compiler,
  diagram: Diagram,
  name: string,
  out: string,
  target?: Target,
): Promise<readonly Diagnostic[]> {
  const { diagnostics, files } = await projectOf(compiler, diagram, name, target);
  if (files) await writeProject(out, files);
  return diagnostics;
}
