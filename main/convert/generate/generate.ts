import { dirname, join, posix, resolve } from "node:path";
import { type Diagnostic, hasErrors } from "../../../common/base/diagnostic.ts";
import { packageOf } from "../../../common/base/packages.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { warning } from "../../compiler/core/problems.ts";
import type { Compiler } from "../../compiler/driver/compiler.ts";
import { generateSources } from "../../compiler/typescript/link/generate.ts";
import { AMBIENT_MODULE, ambientImport, withoutAmbientGlobals } from "../../compiler/typescript/names/ambient-types.ts";
import { RUNTIME_FOLDER } from "../../compiler/typescript/names/runtime-files.ts";
import { type SourceFile, specifierFor } from "../../compiler/typescript/names/source-file.ts";
import { OwnFiles } from "../../compiler/typescript/outside/neighbours.ts";
import type { Outside } from "../../compiler/typescript/outside/reach.ts";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import { Resolver } from "../../compiler/typescript/outside/resolver.ts";
import { applyEdits } from "../../compiler/typescript/syntax/tree.ts";
import { loadDiagram } from "../../workspace/diagram-file.ts";
import { projectLayout } from "../project/export-layout.ts";
import { runtimeDependencies } from "../project/export-packages.ts";
import { formatSource } from "../project/format.ts";
import { declaredRanges } from "../project/resolve.ts";
import { shapeText } from "../project/shape-text.ts";
import { conventionsOf, withEnding } from "./conventions.ts";
import { GeneratedFolder } from "./folder.ts";
import { furtherExports } from "./public-index.ts";
import { relocate, type Surroundings } from "./relocate.ts";
import { stepImportEdits } from "./step-imports.ts";
import { unusedParameterEdits } from "./unused-parameters.ts";

const TYPES_FILE = `${RUNTIME_FOLDER}/types.ts`;
const ASSET_FOLDER = "_assets";
/** In text that the compiler wrote, which has each import on a line that ends with it. */
const OWN_SPECIFIER = /(?<=(?:from|import) ")\.\.?\/.*(?=";$)/gm;

export interface Generated {
  readonly diagnostics: readonly Diagnostic[];
  /** By path within the folder; absent if the diagram has an error. */
  readonly files?: ReadonlyMap<string, string | Uint8Array>;
}

function sourceText(file: SourceFile, source: Source | undefined, out: string, surroundings: Surroundings): string {
  const { module, text, imports, path, isRuntime } = file;
  const ended = (code: string): string =>
    code.replace(OWN_SPECIFIER, (way) => withEnding(way, surroundings.conventions));
  const types = JSON.stringify(withEnding(JSON.parse(specifierFor(path, TYPES_FILE)), surroundings.conventions));
  const { edits = [], preamble = "" } = source ? relocate(source, dirname(join(out, path)), surroundings) : {};
  const added = ended(imports) + ambientImport(text, types) + preamble;
  if (module) {
    const { conventions, resolver } = surroundings;
    const isStrict = conventions.isModule && conventions.ending !== "";
    const forSteps = source && module.origins && isStrict ? stepImportEdits(source, resolver) : [];
    const own = shapeText(module.body, added, source, [...edits, ...forSteps]);
    return withoutAmbientGlobals(module.origins ? applyEdits(own, unusedParameterEdits(own)) : own, types);
  }
  // A project that lists its `types` may have left out Node's.
  const reference = isRuntime && /"node:|\bprocess\./.test(text) ? '/// <reference types="node" />\n' : "";
  return reference + shapeText(ended(text), added);
}

/** Generated code is the project's own, so the project must list what it imports. */
function unlistedPackages(diagram: Diagram, sources: SourceFile[], outside: Outside, out: string): Diagnostic[] {
  const ranges = new Map([...runtimeDependencies(sources), ...Object.entries(diagram.settings.dependencies ?? {})]);
  const imported = outside.requests.flatMap(({ from, request, target }) =>
    from.shape && (target ? target.package : ranges.has(packageOf(request.value) ?? ""))
      ? (packageOf(request.value) ?? [])
      : [],
  );
  const missing = [...new Set([...runtimeDependencies(sources).map(([name]) => name), ...imported])].filter(
    (name) => declaredRanges(name, out).length === 0,
  );
  return missing.map((name) => {
    const range = ranges.get(name);
    const help = `Add it to the project: npm install ${range ? JSON.stringify(`${name}@${range}`) : name}`;
    return warning("unlisted-package", `The generated code imports "${name}", which no package.json lists.`, { help });
  });
}

/** The diagram as source files of the project that `folder` is in. It writes nothing. */
export async function generateFiles(compiler: Compiler, diagram: Diagram, folder: GeneratedFolder): Promise<Generated> {
  const { linked, outside, assets, ...analysis } = await compiler.analyse(diagram, { withoutMain: true });
  const diagnostics = [...analysis.diagnostics];
  if (!linked || !outside || hasErrors(diagnostics)) return { diagnostics };
  const { plan } = linked;
  const layout = projectLayout(plan, ".", "index");
  const surroundings = {
    conventions: conventionsOf(folder.path),
    resolver: new Resolver(),
    own: new OwnFiles(plan.assets.map(({ path }) => path)),
    assetFolder: join(folder.path, ASSET_FOLDER),
  };
  const shapes = new Map([...outside.shapes.values()].map((source) => [source.shape, source]));
  const sources = generateSources(linked, layout);
  const texts = new Map([[TYPES_FILE, AMBIENT_MODULE]]);
  for (const file of sources) {
    const isIndex = file.path === layout.indexOf(plan.root);
    const text = isIndex
      ? file.text.replace("export {};\n", "") + furtherExports(linked, layout, TYPES_FILE, diagnostics)
      : file.text;
    texts.set(
      file.path,
      sourceText({ ...file, text }, file.module && shapes.get(file.module.shape), folder.path, surroundings),
    );
  }
  const files = new Map<string, string | Uint8Array>();
  for (const [path, text] of texts)
    files.set(path, folder.header + (await formatSource(text.replace(/^#!.*/, ""), path)));
  const readsAssets = [...shapes.values()].some(({ sites }) => sites.anchors.some((it) => surroundings.own.holds(it)));
  for (const [path, content] of readsAssets ? assets : []) files.set(posix.join(ASSET_FOLDER, path), content);
  return { diagnostics: [...diagnostics, ...unlistedPackages(diagram, sources, outside, folder.path)], files };
}

/** Follows the `generate` field of the diagram at `path`. It reads the file, since a window may have newer edits. */
export async function generateSaved(
  compiler: Compiler,
  path: string,
): Promise<{ diagnostics: readonly Diagnostic[]; changed: number }> {
  const { diagram, diagnostics } = await loadDiagram(path);
  if (!diagram?.settings.generate || hasErrors(diagnostics)) return { diagnostics, changed: 0 };
  const folder = new GeneratedFolder(resolve(dirname(path), diagram.settings.generate), path);
  const generated = await generateFiles(compiler, diagram, folder);
  const changes = generated.files && folder.changesFor(generated.files);
  if (changes) await folder.apply(changes);
  return { diagnostics: generated.diagnostics, changed: changes ? changes.written.size + changes.removed.length : 0 };
}
