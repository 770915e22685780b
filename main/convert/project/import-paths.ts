import { basename, dirname, posix, resolve } from "node:path";
import type { Node } from "oxc-parser";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { toIdentifier } from "../../../common/base/names.ts";
import { positionAt } from "../../../common/base/text.ts";
import { warning } from "../../compiler/core/problems.ts";
import { isImportMeta } from "../../compiler/typescript/outside/path-values.ts";
import type { Tsconfig } from "../../compiler/typescript/outside/tsconfig.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import {
  applyEdits,
  constantText,
  type Edit,
  identifiersIn,
  replacing,
  specifiersIn,
  takeName,
  walk,
} from "../../compiler/typescript/syntax/tree.ts";
import { isInPackages, slashed } from "../../platform/paths.ts";
import type { Folder } from "./import-files.ts";
import { declaredRanges, importedPackage, isPath, relativeSpecifier, resolveFile } from "./resolve.ts";

export interface Destination {
  readonly diagramFolder: string;
  readonly dependencies: Map<string, string>;
  readonly diagnostics: Diagnostic[];
}

/** What a file is called: `index.ts` goes by its folder. */
export function stemOf(path: string): string {
  const stem = basename(path).replace(/\.(m?ts|tsx)$/, "");
  return stem === "index" ? basename(dirname(path)) : stem;
}

function metaField(node: Node | undefined): string | undefined {
  const isMeta = node?.type === "MemberExpression" && isImportMeta(node.object);
  return isMeta && node.property.type === "Identifier" ? node.property.name : undefined;
}

/** The names that a file's JSX calls without saying so. */
function jsxFactories(path: string, code: string, tsconfig: Tsconfig | undefined): Set<string> {
  const { jsxFactory = "React", jsxFragmentFactory = "React" } = tsconfig?.options ?? {};
  const pragmas = [...code.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map(([, name = ""]) => name);
  const names = path.endsWith(".tsx") ? [jsxFactory, jsxFragmentFactory, ...pragmas] : [];
  return new Set(names.map((name) => name.replace(/\..*/, "")));
}

/** Every shape's `import.meta.url` is that of `main.mjs`, while a file in a folder counted from that folder. */
function keepOwnUrl(node: Node, parent: Node | undefined, name: string): Edit | undefined {
  if (parent?.type === "BinaryExpression" && parent.operator !== "+") return undefined;
  const url = name.split("/").map(encodeURIComponent).join("/");
  const first = parent?.type === "NewExpression" && parent.arguments[1] === node ? parent.arguments[0] : undefined;
  const text = constantText(first);
  if (first && text && !/^\/|:/.test(text))
    return replacing(first, JSON.stringify(posix.join(posix.dirname(url), text)));
  return replacing(node, `new URL(${JSON.stringify(url)}, import.meta.url).href`);
}

/**
 * Makes a file's code independent of its place. Afterwards it names another converted file only in a static import
 * or export, and by its absolute path; every other path is relative to the diagram.
 */
export function relocateCode(path: string, code: string, folder: Folder, destination: Destination): string {
  const { diagramFolder, dependencies, diagnostics } = destination;
  const { program } = parseModule(code);
  const name = slashed(folder.path, path);
  const report = (id: string, at: number, message: string): void =>
    void diagnostics.push(warning(id, `${name}:${positionAt(code, at).line}: ${message}`));
  const importer = { folder: dirname(path), tsconfig: folder.reader.governing(path) };
  const fileMeant = (specifier: string): string | undefined => {
    const target = folder.reader.resolver.resolve(specifier, importer);
    if (target && (target.package || isInPackages(target.path)) && !folder.sources.has(target.path)) return undefined;
    const names = [specifier, ...(importer.tsconfig?.aliases(specifier) ?? [])];
    // Where a file's output lies beside it, TypeScript means the source.
    const found = [isPath(specifier) ? resolveFile(importer.folder, specifier) : undefined, target?.path];
    return [...found, ...names.map((other) => resolveFile(importer.folder, other))].find(Boolean);
  };
  const converted = (specifier: string | undefined): string | undefined => {
    const target = specifier && fileMeant(specifier);
    return target && folder.sources.has(target) ? target : undefined;
  };
  const taken = identifiersIn(program);
  const edits: Edit[] = program.hashbang ? [replacing(program.hashbang, "")] : [];
  const handled = new Set<number>();
  let added = "";
  const asNamespace = (source: Node, target: string, keyword: string): string => {
    const local = takeName(toIdentifier(`${stemOf(target)} module`, "camel", "loaded"), taken);
    added += `\n${keyword} * as ${local} from ${JSON.stringify(target)};`;
    handled.add(source.start);
    return local;
  };
  walk(program, (node, parent) => {
    const field = folder.exported ? undefined : metaField(node);
    if (field === "url" && name.includes("/")) {
      const edit = keepOwnUrl(node, parent, name);
      if (edit) edits.push(edit);
    } else if (field && field !== "url") {
      report("changed-meaning", node.start, `import.meta.${field} now belongs to the built program, not to this file.`);
    }
    if (node.type === "TSModuleDeclaration" && node.id.type === "Literal" && converted(node.id.value)) {
      const message = `a shape cannot add to another with \`declare module\`. Move these declarations to what was "${node.id.value}".`;
      report("not-converted", node.start, message);
    }
    if (node.type !== "ImportExpression" && node.type !== "TSImportType") return;
    const target = converted(constantText(node.source));
    if (constantText(node.source) === undefined) {
      report("not-converted", node.start, "this import's path is computed, so it cannot reach a shape.");
    } else if (target && node.type === "ImportExpression") {
      edits.push(replacing(node, `Promise.resolve(${asNamespace(node.source, target, "import")})`));
      report("changed-meaning", node.start, `${slashed(folder.path, target)} is now evaluated at the start.`);
    } else if (target && node.type === "TSImportType") {
      const text = asNamespace(node.source, target, "import type") + (node.qualifier ? "." : "");
      edits.push({ start: node.start, end: node.qualifier?.start ?? node.end, text });
    }
  });
  for (const factory of jsxFactories(path, code, importer.tsconfig)) {
    const isImported = (node: Node): boolean =>
      node.type === "ImportDeclaration" &&
      node.specifiers.some(({ local }) => local.name === factory) &&
      converted(node.source.value) !== undefined;
    // A shape is given only the names that its text holds.
    if (program.body.some(isImported)) added += `\nvoid ${factory};`;
  }
  const statics = new Set(program.body.map((node) => ("source" in node ? node.source?.start : undefined)));
  for (const specifier of specifiersIn(program).filter(({ start }) => !handled.has(start))) {
    const { value, start } = specifier;
    const [target, packageName] = [statics.has(start) ? converted(value) : undefined, importedPackage(value)];
    if (target) {
      edits.push(replacing(specifier, JSON.stringify(target)));
    } else if (isPath(value) || fileMeant(value)) {
      const place = isPath(value) ? resolve(dirname(path), value) : (fileMeant(value) ?? "").replace(/\.d\.ts$/, ".js");
      const moved = relativeSpecifier(diagramFolder, place);
      edits.push(replacing(specifier, JSON.stringify(moved)));
      const fate = fileMeant(value) ? `is no shape, so it is still read from ${moved}` : "names no file";
      report("outside-import", start, `"${value}" ${fate}.`);
    } else if (packageName) {
      const ranges = declaredRanges(packageName, dirname(path));
      for (const [listed, range] of ranges) if (!dependencies.has(listed)) dependencies.set(listed, range);
      if (ranges.length === 0) report("unlisted-package", start, `no package.json lists "${packageName}".`);
    }
  }
  return applyEdits(code, edits) + added;
}
