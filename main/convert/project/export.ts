import { type Diagnostic, hasErrors } from "../../../common/base/diagnostic.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { Variant } from "../../compiler/core/plan/types.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { generateSources } from "../../compiler/typescript/link/generate.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import type { Layout, SourceFile } from "../../compiler/typescript/names/source-file.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { applyEdits, replacing, specifiersIn } from "../../compiler/typescript/syntax/tree.ts";
import type { OutputFiles } from "../../platform/write-folder.ts";
import { type Carried, carryImports } from "./export-carried.ts";
import { writeProject } from "./export-folder.ts";
import { ASSET_FOLDER, projectLayout } from "./export-layout.ts";
import { analyseInstalled, dependenciesOf, runtimeDependencies, untypedPackages } from "./export-packages.ts";
import { scaffold } from "./export-scaffold.ts";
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
  sourcesOf(linked: Linked, layout: Layout, diagnostics: Diagnostic[]): Iterable<readonly [string, string]>;
}

/** After the code's own leading imports, and after the lines that must come first. */
function placeForImports(code: string): number {
  const { program, comments } = parseModule(code);
  const firstOther = program.body.find(({ type }) => type !== "ImportDeclaration")?.start ?? code.length;
  const pragmas = comments.filter(({ value }) => /^(\/\s*<reference|\s*@ts-nocheck)/.test(value));
  const leading = [program.hashbang ?? [], pragmas, program.body].flat().filter(({ start }) => start < firstOther);
  return Math.max(0, ...leading.map(({ end }) => end));
}

/** A shape's file as a person would write it, with its imports at the top. */
function sourceOf({ module, text, imports, path, unit }: SourceFile, carried: Carried): string {
  if (module?.shape.kind !== "code") return text;
  const edits = specifiersIn(parseModule(module.body).program).flatMap((specifier) => {
    const moved = carried.redirect({ specifier: specifier.value, folder: unit.folder }, path);
    return moved ? [replacing(specifier, JSON.stringify(moved))] : [];
  });
  const start = placeForImports(module.body);
  if (imports) edits.push({ start, end: start, text: `\n${imports}\n` });
  return applyEdits(module.body, edits).trim() || "export {};";
}

/** The files of a TypeScript project that does what the diagram does. */
export async function projectOf(compiler: Compiler, diagram: Diagram, name: string, target?: Target): Promise<Project> {
  const { linked, assets, ...analysis } = await analyseInstalled(compiler, diagram, target?.variant);
  const diagnostics = [...analysis.diagnostics];
  if (!linked || hasErrors(diagnostics)) return { diagnostics };
  const { plan } = linked;
  const layout = projectLayout(plan);
  const added = [...(target?.sourcesOf(linked, layout, diagnostics) ?? [])];
  if (hasErrors(diagnostics)) return { diagnostics };
  const requests = plan.units.flatMap(({ shapes, folder }) =>
    shapes.flatMap(({ code = "" }) =>
      specifiersIn(parseModule(code).program).map(({ value }) => ({ specifier: value, folder })),
    ),
  );
  const carried = await carryImports(requests, plan.root.folder);
  const sources = generateSources(linked, layout);
  const dependencies = new Map([
    ...runtimeDependencies(sources),
    ...Object.entries(target?.dependencies ?? {}),
    ...dependenciesOf(diagram, plan.root.folder, carried, diagnostics),
  ]);
  const files = new Map<string, string | Uint8Array>([
    ...scaffold(name, dependencies, target?.entry),
    ...untypedPackages(carried, diagnostics),
    ...carried.files,
  ]);
  for (const [path, content] of assets) files.set(`${ASSET_FOLDER}/${path}`, content);
  for (const file of sources) files.set(file.path, await formatSource(sourceOf(file, carried)));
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
