import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { isProjectRange, packageOf } from "../../../common/base/packages.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { dependencies as own } from "../../../package.json";
import type { Plan, Variant } from "../../compiler/core/plan/types.ts";
import { warning } from "../../compiler/core/problems.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { runtimeSpecifiers } from "../../compiler/typescript/names/runtime-files.ts";
import type { SourceFile } from "../../compiler/typescript/names/source-file.ts";
import { packagesByName } from "../../compiler/typescript/outside/mentions.ts";
import type { Outside } from "../../compiler/typescript/outside/reach.ts";
import { isInPackages, realPath } from "../../platform/paths.ts";
import { installedVersion, projectCopyOf, typesPackageOf, versionAt } from "../../workspace/packages/installed.ts";
import type { Carried } from "./export-carried.ts";
import { SOURCE_FOLDER } from "./export-layout.ts";
import { anchorRange, declaredRanges } from "./resolve.ts";

/** Only an install shows which `@types` a project needs. If it fails, the export goes on without them. */
export async function analyseInstalled(
  compiler: Compiler,
  diagram: Diagram,
  variant?: Variant,
): ReturnType<Compiler["analyse"]> {
  const first = await compiler.analyse(diagram, variant);
  const folder = first.linked?.plan.root.folder;
  const names = Object.keys(diagram.settings.dependencies ?? {});
  // An error may only be the want of a package's types.
  const lacksPackages =
    folder === undefined
      ? first.diagnostics.some(({ code }) => code === "not-installed")
      : names.some((name) => !installedVersion(folder, name));
  if (!lacksPackages) return first;
  const failure = (await compiler.build(diagram)).diagnostics.find(({ code }) => code === "install-failed");
  if (!failure) return compiler.analyse(diagram, variant);
  const help = "The exported package.json may lack the packages' `@types`.";
  return { ...first, diagnostics: [...first.diagnostics, warning(failure.code, failure.message, { help })] };
}

/** Each package that the user's own code imports or names, with a folder from which it does. */
export function packagesUsed(plan: Plan, outside: Outside, carried: Carried): Map<string, string> {
  const used = new Map(
    [...packagesByName(plan, carried.sources), ...carried.packagesByPath, ...outside.packages].filter(
      ([, from]) => !isInPackages(from),
    ),
  );
  const requests = outside.requests.filter(({ from }) => !isInPackages(from.folder));
  for (const { from, target } of requests) if (target?.package) used.set(target.package.name, from.folder);
  for (const name of carried.packages) used.delete(name);
  return used;
}

/** Only the workspace knows what its own kinds of range mean, so they become what it has installed. */
function installableRange(name: string, range: string, from: string, found: Diagnostic[]): string {
  const copy = projectCopyOf(from, name);
  if (!copy || range.startsWith("file:")) return range;
  if (isInPackages(realPath(copy))) return isProjectRange(range) ? `^${versionAt(copy)}` : range;
  const message = `The package "${name}" belongs to the workspace, so the export links to ${realPath(copy)}.`;
  found.push(warning("not-carried", message, { help: "Give it a published version before you move the project." }));
  return `file:${realPath(copy)}`;
}

/** The packages of the diagram and of those that it includes, those that are used unlisted, and the types of all. */
export function dependenciesOf(
  diagram: Diagram,
  plan: Plan,
  used: ReadonlyMap<string, string>,
  carried: Carried,
  found: Diagnostic[],
): Map<string, string> {
  const ranges = new Map<string, string>();
  const add = (name: string, range: string, from: string): void => {
    if (!ranges.has(name) && !carried.packages.has(name)) ranges.set(name, installableRange(name, range, from, found));
  };
  const { folder } = plan.root;
  for (const [name, range] of Object.entries(diagram.settings.dependencies ?? {}))
    add(name, anchorRange(range, folder), folder);
  for (const [name, importer] of used) {
    const declared = ranges.has(name) ? [] : declaredRanges(name, importer);
    for (const [other, range] of declared) add(other, range, importer);
    for (const other of [name, typesPackageOf(name)]) {
      const version = installedVersion(importer, other);
      if (version) add(other, `^${version}`, importer);
    }
    if (declared.length === 0 && !ranges.has(name)) {
      const message = `The package "${name}" is imported, but neither the diagram nor a package.json gives its version.`;
      found.push(warning("unlisted-package", message, { help: "Install it in the exported project." }));
    }
  }
  return ranges;
}

/** A diagram lets a package without types be `any`, which `tsc` does only when told. */
export function untypedPackages(names: Iterable<string>, diagnostics: readonly Diagnostic[]): [string, string][] {
  const warnings = diagnostics.filter(({ code }) => code === "untyped-package");
  const lines = [...names]
    .filter((name) => warnings.some(({ message }) => message.includes(`"${name}"`)))
    .flatMap((name) => [name, `${name}/*`])
    .map((name) => `declare module ${JSON.stringify(name)};\n`);
  return lines.length > 0 ? [[`${SOURCE_FOLDER}/untyped-packages.d.ts`, lines.join("")]] : [];
}

/** The packages that the runtime's files among some sources import, in the versions that Shapewright has. */
export function runtimeDependencies(sources: readonly Pick<SourceFile, "path" | "isRuntime">[]): [string, string][] {
  const names = new Set(runtimeSpecifiers(sources).map(packageOf));
  // The AI SDK expects zod beside it.
  return Object.entries(own).filter(([name]) => names.has(name) || (name === "zod" && names.has("ai")));
}
