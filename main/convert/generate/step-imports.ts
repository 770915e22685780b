// In an ES module, Node is stricter about a CommonJS package than a diagram is. Nobody can edit the imports that
// function steps make, so these edits make them hold.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toIdentifier } from "../../../common/base/names.ts";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import type { Resolver, Target } from "../../compiler/typescript/outside/resolver.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import {
  type Edit,
  identifiersIn,
  replacing,
  type Specifier,
  takeName,
} from "../../compiler/typescript/syntax/tree.ts";
import { slashed } from "../../platform/paths.ts";
import { readJson } from "../../workspace/packages/installed.ts";

/** Node finds the names that a compiler has exported, but not those of an object that is put in place of `exports`. */
function hidesNames(path: string): boolean {
  const text = readFileSync(path, "utf8");
  return !text.includes("__esModule") || /^\s*module\.exports\s*=/m.test(text);
}

/** A file within a package needs its whole name, unless the package lists its own `exports`. */
function endingEdits(from: Specifier, { kind, path, package: home }: Target): Edit[] {
  if (kind !== "package" || !home || from.value === home.name) return [];
  if (readJson<{ exports: unknown }>(join(home.folder, "package.json")).exports) return [];
  return [replacing(from, JSON.stringify(`${home.name}/${slashed(home.folder, path)}`))];
}

/** For the generated code of a workflow. */
export function stepImportEdits(source: Source, resolver: Resolver): Edit[] {
  const { program } = parseModule(source.code);
  const taken = identifiersIn(program);
  const imports = program.body.filter((statement) => statement.type === "ImportDeclaration");
  const constants: string[] = [];
  const edits = imports.flatMap(({ source: from, specifiers: [clause], start }): Edit[] => {
    const target = resolver.resolve(from.value, source);
    if (!clause || !target) return [];
    const ending = endingEdits(from, target);
    const isCommonJs = target.kind === "package" ? !target.isModule : target.path.endsWith(".cjs");
    if (clause.type !== "ImportSpecifier" || !isCommonJs || !hidesNames(target.path)) return ending;
    const whole = takeName(toIdentifier(`${from.value} module`, "camel", "module"), taken);
    constants.push(`const { ${source.code.slice(clause.start, clause.end).replace(" as ", ": ")} } = ${whole};`);
    return [{ start, end: from.start, text: `import ${whole} from ` }, ...ending];
  });
  const body = program.body.find((statement) => statement.type === "ExportNamedDeclaration")?.start ?? 0;
  return constants.length > 0 ? [...edits, { start: body, end: body, text: `${constants.join("\n")}\n\n` }] : edits;
}
