import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Node } from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags, TypeFormatFlags } from "typescript/async";
import { isPropertyName } from "../../../../common/base/names.ts";
import type { Scopes } from "../names/scopes.ts";
import type { SourceFile } from "../names/source-file.ts";
import { parseModule } from "../syntax/analyze.ts";
import { freeNames } from "../syntax/free-names.ts";

const FORMAT = TypeFormatFlags.NoTruncation | TypeFormatFlags.UseFullyQualifiedType;
const IMPORTED = /import\("([^"]*)"(?:, \{.*?\} \})?\)\.([\p{ID_Continue}$]+)/gu;
const DEEPEST = 4;

/** Where a type is to be written. */
export interface TypeSite {
  readonly checker: Checker;
  readonly scopes: Scopes;
  readonly files: readonly SourceFile[];
  readonly file: SourceFile;
  /** A node of that file, whose names are in scope. */
  readonly node: Node;
}

/** TypeScript's own words for a type, if every name in them means something at the site. */
async function byName(type: Type, { checker, scopes, files, file, node }: TypeSite): Promise<string | undefined> {
  const { module } = file;
  const isVisible = (name: string): boolean =>
    module !== undefined && !module.link && scopes.resolve(name, module.shape, module.unit).length === 1;
  const stem = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, "");
  let holds = true;
  const text = (await checker.typeToString(type, node, FORMAT)).replace(IMPORTED, (whole, from: string, name) => {
    if (/node_modules|^\/|^[a-z]:[\\/]/i.test(from)) holds = false;
    if (!from.startsWith(".")) return whole;
    if (files.some(({ path }) => join(stem(path)) === join(dirname(file.path), stem(from)))) return name;
    const start = resolve(module?.link ? dirname(module.link.path) : file.unit.folder, stem(from));
    const ending = [".ts", ".tsx", ".mts", ".cts", ".js", ".d.ts", ""].find((each) => existsSync(start + each));
    holds &&= ending !== undefined;
    const isPlain = module?.link || ending === "" || ending === ".d.ts";
    return isPlain ? whole : `import(${JSON.stringify(stem(from) + ending)}).${name}`;
  });
  const { program, errors } = parseModule(`type _ = ${text};`);
  if (!holds || errors.length > 0) return undefined;
  const meaning = SymbolFlags.Type | SymbolFlags.Value | SymbolFlags.Namespace | SymbolFlags.Alias;
  for (const { name } of freeNames(program))
    if (!isVisible(name) && !(await checker.resolveName(name, meaning, node))) return undefined;
  return text.replaceAll("; }", " }");
}

async function unionText(members: readonly Type[], site: TypeSite, depth: number): Promise<string> {
  const parts = await Promise.all(members.map((member) => typeText(member, site, depth + 1)));
  return parts
    .map((part) => (part.includes("=>") ? `(${part})` : part))
    .join(" | ")
    .replace("false | true", "boolean");
}

/** The type of an optional field, without the `undefined` that its question mark stands for. */
export async function definedText(type: Type, site: TypeSite, depth = 0): Promise<string> {
  const members = type.isUnionType() ? await type.getTypes() : [type];
  const defined = members.filter(({ flags }) => !(flags & TypeFlags.Undefined));
  if (defined.length === members.length || defined.length === 0) return typeText(type, site, depth);
  const rest = await typeText(await site.checker.getNonNullableType(type), site, depth);
  if (!defined.some(({ flags }) => flags & TypeFlags.Null)) return rest;
  return `${rest.includes("=>") ? `(${rest})` : rest} | null`;
}

export function fieldText(name: string, isOptional: boolean, type: string): string {
  return `${isPropertyName(name) ? name : JSON.stringify(name)}${isOptional ? "?" : ""}: ${type}`;
}

/** A type as a shape would write it. One whose name is out of reach there is spelt out. */
export async function typeText(type: Type, site: TypeSite, depth = 0): Promise<string> {
  const { checker } = site;
  const named = await byName(type, site);
  if (named !== undefined || depth >= DEEPEST) return named ?? "unknown";
  if (type.isUnionType()) return unionText(await type.getTypes(), site, depth);
  if (type.isStringLiteralType() || type.isNumberLiteralType()) return JSON.stringify(type.value);
  const [item] =
    type.isTypeReference() && (await checker.isArrayType(type)) ? await checker.getTypeArguments(type) : [];
  if (item) {
    const text = await typeText(item, site, depth + 1);
    return `${/[|&]|=>/.test(text) ? `(${text})` : text}[]`;
  }
  const properties = await checker.getPropertiesOfType(type);
  const isData = properties.length > 0 && properties.every(({ flags }) => !(flags & SymbolFlags.Method));
  if (!isData) return "unknown";
  const fields = properties.map(async (property) => {
    const isOptional = Boolean(property.flags & SymbolFlags.Optional);
    const text = await (isOptional ? definedText : typeText)(await checker.getTypeOfSymbol(property), site, depth + 1);
    return fieldText(property.name, isOptional, text);
  });
  return `{ ${(await Promise.all(fields)).join("; ")} }`;
}
