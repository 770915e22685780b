// The text of an export's source files: the user's own, with each name of a file made to hold in the new place.

import { dirname, join, posix, resolve } from "node:path";
import type { Shape } from "../../../common/diagram/model.ts";
import { holdsSource } from "../../../common/kinds/traits.ts";
import type { SourceFile } from "../../compiler/typescript/names/source-file.ts";
import { computedStart } from "../../compiler/typescript/outside/neighbours.ts";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import type { Anchor, Request } from "../../compiler/typescript/outside/sites.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { applyEdits, type Edit, replacing, specifiersIn } from "../../compiler/typescript/syntax/tree.ts";
import { realPath } from "../../platform/paths.ts";
import type { Carried } from "./export-carried.ts";
import { unmarkedTypes } from "./export-types.ts";
import { isPath, relativeSpecifier } from "./resolve.ts";
import { prefixEdit, shapeText } from "./shape-text.ts";

/** Whether a relative name means the same among the carried files, which hold no links. */
function holdsAsWritten({ value }: Request, { folder }: Source): boolean {
  const path = resolve(folder, value);
  return value.startsWith(".") && [path, dirname(path)].every((part) => realPath(part) === part);
}

/** Aliases and workspace packages become relative paths, which every tool can follow. `path` is the source's own. */
function nameEdits(source: Source, path: string, carried: Carried): Edit[] {
  // What is named while the program runs is looked for from where the code runs, and for a shape that is not src/.
  const runsIn = source.shape ? carried.root : source.folder;
  const requests = source.sites.requests.flatMap((request): Edit[] => {
    const target = carried.targetOf(request);
    const before = source.sites.importEquals.map(({ end }) => source.code.slice(end, request.start));
    const isImport = request.kind === "import" || before.some((text) => /^[^=]*=\s*require\s*\(\s*$/.test(text));
    if (!target || (holdsAsWritten(request, source) && (isImport ? !source.shape : runsIn === source.folder)))
      return [];
    const way = isImport
      ? relativeSpecifier(`/${posix.dirname(path)}`, `/${carried.placeOf(target).replace(/\.d\.([cm]?)ts$/, ".$1js")}`)
      : relativeSpecifier(runsIn, target);
    return [replacing(request, JSON.stringify(way))];
  });
  const computed = source.sites.computed.flatMap((request): Edit[] => {
    const meant = request.isAnchored ? undefined : computedStart(request, source);
    if (meant === undefined || (isPath(request.prefix) && runsIn === source.folder)) return [];
    return [prefixEdit(request, source, runsIn, meant) ?? []].flat();
  });
  return [...requests, ...computed];
}

/** The place of a shape that came from a diagram in another folder. */
function anchorEdit(anchor: Anchor, { folder }: Source, { root }: Carried): Edit {
  const way = (path: string): string => `import.meta.dirname + ${JSON.stringify(`/${relativeSpecifier(root, path)}`)}`;
  const file = relativeSpecifier(root, join(folder, "main.mjs")).replace(/[%#?]/g, encodeURIComponent);
  const [filename, dirname] = [way(join(folder, "main.mjs")), way(folder)];
  const meta = `{ ...import.meta, url: new URL(${JSON.stringify(file)}, import.meta.url).href, dirname: ${dirname}, filename: ${filename} }`;
  const value = `(${{ __dirname: dirname, __filename: filename }[anchor.name] ?? meta})`;
  return replacing(anchor, anchor.isShorthand ? `${anchor.name}: ${value}` : value);
}

/** Code that was generated for a workflow, with the modules that its function steps name made to hold from `path`. */
export function generatedSource(body: string, workflow: Shape, path: string, carried: Carried): string {
  const source = carried.sourceOf(workflow);
  if (!source) return body;
  const moved = new Map(
    nameEdits(source, path, carried).map(({ start, end, text }) => [source.code.slice(start, end), text]),
  );
  const edits = specifiersIn(parseModule(body).program).flatMap((specifier) => {
    const text = moved.get(body.slice(specifier.start, specifier.end));
    return text === undefined ? [] : replacing(specifier, text);
  });
  return applyEdits(body, edits);
}

/** A shape's file as a person would write it, with its imports at the top. */
export function shapeSource({ module, text, imports, path }: SourceFile, carried: Carried): string {
  if (!module) return text;
  if (!holdsSource(module.shape))
    return text.replace(module.body, () => generatedSource(module.body, module.shape, path, carried));
  const { body, shape } = module;
  const source = carried.sourceOf(shape);
  const moved =
    source && source.folder !== carried.root ? source.sites.anchors.filter((anchor) => !carried.own.holds(anchor)) : [];
  const edits = source && [
    ...nameEdits(source, path, carried),
    ...moved.map((anchor) => anchorEdit(anchor, source, carried)),
  ];
  return shapeText(body, imports, source, edits);
}

/** A file of the user's. A type that it exports is marked as one, or Node would miss it among the values. */
export function carriedSource(source: Source, carried: Carried): string {
  const types = unmarkedTypes(source, carried).map((start) => ({ start, end: start, text: "type " }));
  return applyEdits(source.code, [...types, ...nameEdits(source, carried.placeOf(source.path), carried)]);
}
