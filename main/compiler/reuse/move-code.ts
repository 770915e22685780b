// A shape's code on its way out to a file of its own, and back in.

import { dirname, resolve } from "node:path";
import { groupBy } from "../../../common/base/graph.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { linkedFile } from "../../../common/diagram/linked-code.ts";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import { holdsTypeScript } from "../../../common/kinds/traits.ts";
import type { MovedCode } from "../../../common/protocol/documents.ts";
import { slashed } from "../../platform/paths.ts";
import { Tsconfigs } from "../typescript/outside/tsconfig.ts";
import { analyze } from "../typescript/syntax/analyze.ts";
import { applyEdits, replacing } from "../typescript/syntax/tree.ts";
import { linkAlone } from "./link-alone.ts";

function specifier(folder: string, path: string): string {
  return JSON.stringify(slashed(folder, path).replace(/^(?!\.\.\/|[a-z]:)/i, "./"));
}

function withImportsFrom(code: string, from: string, to: string): string {
  const relative = from === to ? [] : analyze(code).specifiers.filter(({ value }) => /^\.\.?(\/|$)/.test(value));
  return applyEdits(
    code,
    relative.map((item) => replacing(item, specifier(to, resolve(from, item.value)))),
  );
}

/** Most projects' compilers take a TypeScript file only by the name of its output. */
function asImported(path: string, importer: string): string {
  const tsconfig = new Tsconfigs().governing(importer);
  if (!tsconfig || tsconfig instanceof Error) return path;
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig.options;
  return allowImportingTsExtensions || rewriteRelativeImportExtensions ? path : path.replace(/\.([cm]?)tsx?$/, ".$1js");
}

/**
 * The code of a shape as it must read in `file`, or for a linked shape without that, in the diagram. A file sees only
 * what it imports, so it is given imports for the names of other linked shapes.
 */
export function movedCode(diagram: Diagram, folder: string, shape: Shape, file?: string): MovedCode {
  const { code = "" } = shape;
  if (!holdsTypeScript(shape) || languageNameOf(diagram) !== "typescript") return { code, stranded: [] };
  const folderOf = (path?: string): string => (path === undefined ? folder : dirname(resolve(folder, path)));
  const moved = withImportsFrom(code, folderOf(linkedFile(shape)), folderOf(file));
  if (file === undefined) return { code: moved, stranded: [] };
  const module = [...linkAlone(diagram).modules.values()].flat().find((each) => each.shape.id === shape.id);
  const byFile = groupBy(module?.imports ?? [], ({ binding }) => linkedFile(binding.shape));
  const lines = [...byFile].flatMap(([home, items]) => {
    if (home === undefined) return [];
    const hasValues = items.some(({ value }) => value);
    const names = items.map(({ local, value }) => (hasValues && !value ? `type ${local}` : local));
    const from = specifier(folderOf(file), asImported(resolve(folder, home), resolve(folder, file)));
    return `import ${hasValues ? "" : "type "}{ ${names.join(", ")} } from ${from};\n`;
  });
  return {
    code: lines.join("") + (lines.length > 0 && !moved.startsWith("import ") ? "\n" : "") + moved,
    stranded: (byFile.get(undefined) ?? []).map(({ local, binding }) => ({ name: local, shape: binding.shape.id })),
  };
}
