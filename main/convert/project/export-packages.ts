import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { packageOf } from "../../../common/base/packages.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { dependencies as own } from "../../../package.json";
import type { Variant } from "../../compiler/core/plan/types.ts";
import { warning } from "../../compiler/core/problems.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { runtimeSpecifiers } from "../../compiler/typescript/names/runtime-files.ts";
import type { SourceFile } from "../../compiler/typescript/names/source-file.ts";
import { installedVersion, typesPackageOf } from "../../workspace/packages/installed.ts";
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
  if (folder === undefined || names.every((name) => installedVersion(folder, name))) return first;
  const failure = (await compiler.build(diagram)).diagnostics.find(({ code }) => code === "install-failed");
  if (!failure) return compiler.analyse(diagram, variant);
  const help = "The exported package.json may lack the packages' `@types`.";
  return { ...first, diagnostics: [...first.diagnostics, warning(failure.code, failure.message, { help })] };
}

/** The diagram's packages, those that it imports without listing them, and the types of both. */
export function dependenciesOf(
  diagram: Diagram,
  folder: string,
  carried: Carried,
  found: Diagnostic[],
): Map<string, string> {
  const listed = Object.entries(diagram.settings.dependencies ?? {});
  const ranges = new Map(listed.map(([name, range]) => [name, anchorRange(range, folder)]));
  for (const [name, importer] of carried.packages) {
    const declared = ranges.has(name) ? [] : declaredRanges(name, importer);
    for (const [other, range] of declared) if (!ranges.has(other)) ranges.set(other, range);
    if (declared.length === 0 && !ranges.has(name)) {
      const message = `The package "${name}" is imported, but neither the diagram nor a package.json gives its version.`;
      found.push(warning("unlisted-package", message, { help: "Install it in the exported project." }));
    }
    const types = typesPackageOf(name);
    const version = installedVersion(importer, types);
    if (version && !ranges.has(types)) ranges.set(types, `^${version}`);
  }
  return ranges;
}

/** A diagram lets a package without types be `any`, which `tsc` does only when told. */
export function untypedPackages(carried: Carried, diagnostics: readonly Diagnostic[]): [string, string][] {
  const warnings = diagnostics.filter(({ code }) => code === "untyped-package");
  const lines = [...carried.packages.keys()]
    .filter((name) => warnings.some(({ message }) => message.includes(`"${name}"`)))
    .flatMap((name) => [name, `${name}/*`])
    .map((name) => `declare module ${JSON.stringify(name)};\n`);
  return lines.length > 0 ? [[`${SOURCE_FOLDER}/untyped-packages.d.ts`, lines.join("")]] : [];
}

/** The packages that the runtime's files among some sources import, in the versions that Shapewright has. */
export function runtimeDependencies(sources: readonly SourceFile[]): [string, string][] {
  const names = new Set(runtimeSpecifiers(sources).map(packageOf));
  // The AI SDK expects zod beside it.
  return Object.entries(own).filter(([name]) => names.has(name) || (name === "zod" && names.has("ai")));
}
