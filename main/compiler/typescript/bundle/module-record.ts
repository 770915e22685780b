import { parseSync } from "oxc-parser";
import type { Span } from "../syntax/analyze.ts";

/** One import in compiled code. The span covers the statement, or the call. */
export interface CompiledImport extends Span {
  readonly specifier: string;
  readonly form: "statement" | "call" | "star";
  /** What a statement takes: `default`, `*` or an export's name, and the name that it gets. */
  readonly names: readonly (readonly [imported: string, local: string])[];
}

export interface ModuleRecord {
  readonly imports: readonly CompiledImport[];
  readonly exports: ReadonlySet<string>;
}

/** Reads esbuild's output, in which a re-export by name is an import and an export, and literals are JSON. */
export function recordOf(code: string): ModuleRecord {
  const { staticImports, dynamicImports, staticExports } = parseSync("output.js", code, {
    sourceType: "unambiguous",
  }).module;
  const imports = staticImports.map(({ start, end, moduleRequest, entries }): CompiledImport => {
    const names = entries.map(({ importName: { kind, name }, localName }) => {
      const imported = kind === "Default" ? "default" : kind === "NamespaceObject" ? "*" : (name ?? "");
      return [imported, localName.value] as const;
    });
    return { start, end, specifier: moduleRequest.value, form: "statement", names };
  });
  for (const { start, end, moduleRequest } of dynamicImports) {
    const literal = /^(["`])([^"`\\$]*)\1$/.exec(code.slice(moduleRequest.start, moduleRequest.end));
    if (literal) imports.push({ start, end, specifier: literal[2] ?? "", form: "call", names: [["*", ""]] });
  }
  const exports = new Set<string>();
  for (const { start, end, entries } of staticExports) {
    for (const { importName, exportName, moduleRequest } of entries) {
      if (importName.kind === "AllButDefault")
        imports.push({ start, end, specifier: moduleRequest?.value ?? "", form: "star", names: [] });
      else exports.add(exportName.kind === "Default" ? "default" : (exportName.name ?? ""));
    }
  }
  return { imports, exports };
}
