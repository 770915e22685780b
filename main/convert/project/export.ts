import { type Diagnostic, hasErrors } from "../../../common/base/diagnostic.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { generateSources, runtimePath } from "../../compiler/typescript/link/generate.ts";
import { runtimeText, withImportedFiles } from "../../compiler/typescript/names/runtime-files.ts";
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
import type { Target } from "./target.ts";

export interface Project {
  readonly diagnostics: readonly Diagnostic[];
  /** By path within the project; absent if the diagram has an error. */
  readonly files?: OutputFiles;
}

/** The files of a TypeScript project that does what the diagram does. */
export async function projectOf(compiler: Compiler, diagram: Diagram, name: string, target?: Target): Promise<Project> {
  const { linked, outside, assets, ...analysis } = await analyseInstalled(compiler, diagram, target?.variant);
  const diagnostics = [...analysis.diagnostics];
  if (!linked || !outside || hasErrors(diagnostics)) return { diagnostics };
  const { plan } = linked;
  const layout = projectLayout(plan);
  const carried = new Carried(plan, outside);
  const workflows = plan.units.flatMap((unit) => unit.workflows);
  const outline = analysis.outline ?? { title: name, workflows: [] };
  const added = target?.additionsTo({ name, linked, workflows, outline, layout, carried, diagnostics });
  if (hasErrors(diagnostics)) return { diagnostics };
  const used = packagesUsed(plan, outside, carried);
  const sources = generateSources(linked, layout);
  const runtime = withImportedFiles(added?.runtime ?? []).map((file) => ({
    path: runtimePath(file, linked, layout),
    text: runtimeText(file),
    isRuntime: true,
  }));
  const settings = projectSettings(plan, layout, carried);
  const dependencies = new Map([
    ...runtimeDependencies([...sources, ...runtime]),
    ...Object.entries(added?.dependencies ?? {}),
    ...dependenciesOf(diagram, plan, new Map([...used, ...settings.packages]), carried, diagnostics),
  ]);
  const program = { entry: added?.entry ?? ENTRY, entries: added?.entries, ...carried.program };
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
  for (const { path, text } of runtime) files.set(path, text);
  for (const [path, text] of added?.sources ?? []) files.set(path, await formatSource(text));
  for (const [path, text] of added?.files ?? []) files.set(path, text);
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
