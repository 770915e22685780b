// In an ES module, Node is stricter about a CommonJS package than a diagram is. Nobody can edit the imports that
// function steps make, so these edits make them hold.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toIdentifier } from "../../../common/base/names.ts";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import type { Resolver } from "../../compiler/typescript/outside/resolver.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { type Edit, identifiersIn, replacing, takeName } from "../../compiler/typescript/syntax/tree.ts";
import { slashed } from "../../platform/paths.ts";
import { readJson } from "../../workspace/packages/installed.ts";

/** Node finds the names that a compiler has exported, but not those of an object that is put in place of `exports`. */
function hidesNames(path: string): boolean {
  const text = readFileSync(path, "utf8");
  return !text.includes("__esModule") || /^\s*module\.exports\s*=/m.test(text);
}

/** For the generated code of a workflow. */
export function stepImportEdits(source: Source, resolver: Resolver): Edit[] {
  const { program } = parseModule(source.code);
  const taken = identifiersIn(program);
  const imports = program.body.filter((statement) => statement.type === "ImportDeclaration");
  const constants: string[] = [];
  const edits = imports.flatMap(({ source: from, specifiers: [clause], start, end }): Edit[] => {
    const target = resolver.resolve(from.value, source);
    if (!clause || !target?.package || target.kind !== "package") return [];
    const { name, folder } = target.package;
    const isByPath = from.value !== name && !readJson<{ exports: unknown }>(join(folder, "package.json")).exports;
    const specifier = JSON.stringify(isByPath ? `${name}/${slashed(folder, target.path)}` : from.value);
    if (clause.type !== "ImportSpecifier" || target.isModule || !hidesNames(target.path))
      return [replacing(from, specifier)];
    const whole = takeName(toIdentifier(`${from.value} module`, "camel", "module"), taken);
    constants.push(`const { ${source.code.slice(clause.start, clause.end).replace(" as ", ": ")} } = ${whole};`);
    return [{ start, end, text: `import ${whole} from ${specifier};` }];
  });
  const body = program.body.find((statement) => statement.type === "ExportNamedDeclaration")?.start ?? 0;
  return constants.length > 0 ? [...edits, { start: body, end: body, text: `${constants.join("\n")}\n\n` }] : edits;
}
