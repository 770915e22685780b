import { isAbsolute, join, posix, resolve } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { realPath } from "../../../platform/paths.ts";
import type { Unit } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import { isMember } from "../names/members.ts";
import type { Module } from "../names/module.ts";
import type { SourceFile } from "../names/source-file.ts";
import type { Analyzer, Export } from "../syntax/analyze.ts";

export function isModuleFile(file: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

/** In quotes. */
export function specifierOf(file: string): string {
  const way = posix.normalize(file);
  return JSON.stringify(isAbsolute(way) || way.startsWith("../") ? way : `./${way}`);
}

export function exportList(exports: readonly Export[]): string {
  return `{ ${exports.map(({ name }) => (name === "default" || isIdentifier(name) ? name : JSON.stringify(name))).join(", ")} }`;
}

/** The module of a linked shape, which only passes on what its file exports. The file is compiled as any import is. */
export function linkedModule(
  shape: Shape,
  file: string,
  unit: Unit,
  { exports, analyzer }: { readonly exports: readonly Export[]; readonly analyzer: Analyzer },
  diagnostics: Diagnostic[],
): Module {
  const plain = { shape, unit, imports: [], helpers: [] };
  if (!isModuleFile(file)) {
    const message = `The code of "${titleOf(shape)}" cannot be in ${file}, which is no TypeScript or JavaScript module.`;
    diagnostics.push(error("bad-link", message, { shape: shape.id }));
  }
  if (!isModuleFile(file) || shape.code === undefined) return { ...plain, body: "", facts: analyzer.factsOf("") };
  const from = specifierOf(file);
  const values = exports.filter(({ kind }) => kind !== "type");
  const hasDefault = values.some(({ name }) => name === "default");
  const body = `export * from ${from};${hasDefault ? `\nexport { default } from ${from};` : ""}`;
  const namedBody = `import ${from};\nexport ${exportList(values)} from ${from};`;
  const { acts, syntaxError } = analyzer.factsOf(shape.code);
  return {
    ...plain,
    body,
    facts: { ...analyzer.factsOf(body), exports, acts, syntaxError },
    link: { path: resolve(unit.folder, file), namedBody },
  };
}

/** The files of the linked shapes, in the form of generated ones but with absolute paths, so that places in them lead to shapes. */
export function linkedSources(files: readonly SourceFile[]): SourceFile[] {
  return files.flatMap(({ module, unit }) => {
    if (!module?.link) return [];
    const text = module.shape.code ?? "";
    return { path: module.link.path, text, unit, module: { ...module, body: text }, imports: "", bodyOffset: 0 };
  });
}

/** The file in which a place is to be understood, by absolute path. `folder` holds the generated ones. */
export function filesByPath(files: readonly SourceFile[], folder: string): Map<string, SourceFile> {
  return new Map([
    ...files
      .filter(({ module }) => !module || !(module.link || isMember(module.shape)))
      .map((file) => [join(folder, file.path), file] as const),
    ...linkedSources(files).flatMap((file) => [file.path, realPath(file.path)].map((path) => [path, file] as const)),
  ]);
}
