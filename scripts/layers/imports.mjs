import { posix } from "node:path";
import { parseSync, Visitor } from "oxc-parser";

/** @typedef {{ target: string, line: number }} Import */

/**
 * The project's own files that a source imports, in any way: values, types, re-exports and `import()`.
 * @param {string} file Its path from the project's root.
 * @param {string} text
 * @returns {Import[]}
 */
export function importsOf(file, text) {
  /** @type {Import[]} */
  const imports = [];
  /** @param {{ source?: import("oxc-parser").Expression | null }} node */
  const note = ({ source }) => {
    if (source?.type !== "Literal" || typeof source.value !== "string" || !source.value.startsWith(".")) return;
    const target = posix.join(posix.dirname(file), source.value.replace(/\?.*/, ""));
    imports.push({ target, line: text.slice(0, source.start).split("\n").length });
  };
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    TSImportType: note,
    ExportAllDeclaration: note,
    ExportNamedDeclaration: note,
  }).visit(parseSync(file, text).program);
  return imports;
}
