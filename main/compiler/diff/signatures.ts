import type { Function as FunctionNode, Node, Program } from "oxc-parser";
import { reachable } from "../../../common/base/graph.ts";
import { parseModule } from "../typescript/syntax/analyze.ts";

/** What users of an export can rely on, as separate guarantees: one more harms nobody, and one fewer may. */
export type Guarantees = ReadonlySet<string>;

const SPELLING = new Set(["start", "end", "raw", "range", "loc"]);

/** A parameter without its name and its default. */
function parameter(node: Node): unknown {
  if (node.type === "TSParameterProperty") return parameter(node.parameter);
  const target = node.type === "AssignmentPattern" ? node.left : node;
  const isOptional = node.type === "AssignmentPattern" || ("optional" in node && Boolean(node.optional));
  return [node.type === "RestElement", isOptional, "typeAnnotation" in target ? target.typeAnnotation : null];
}

/** Syntax as text that layout, comments, quotes and the order of members do not change. `named` hears of each name. */
function spell(syntax: unknown, named: Set<string>): string {
  if (Array.isArray(syntax)) return `[${syntax.map((item) => spell(item, named))}]`;
  if (typeof syntax !== "object" || syntax === null)
    return typeof syntax === "string" ? JSON.stringify(syntax) : String(syntax);
  const node = syntax as Node;
  const unordered = (items: readonly Node[]): string => `{${items.map((item) => spell(item, named)).sort()}}`;
  if (node.type === "TSInterfaceBody") return unordered(node.body);
  if (node.type === "TSTypeLiteral") return unordered(node.members);
  if (node.type === "TSUnionType") return `|${unordered(node.types)}`;
  const reference =
    node.type === "TSTypeReference"
      ? node.typeName
      : node.type === "TSInterfaceHeritage"
        ? node.expression
        : node.type === "TSTypeQuery"
          ? node.exprName
          : undefined;
  if (reference?.type === "Identifier") named.add(reference.name);
  const parts = Object.entries(node).filter(([key]) => !SPELLING.has(key));
  const isCallable = "returnType" in node;
  return `(${parts.map(([key, value]) => spell(isCallable && key === "params" ? (value as Node[]).map(parameter) : value, named))})`;
}

function callOf(node: Pick<FunctionNode, "async" | "generator" | "typeParameters" | "params" | "returnType">): unknown {
  return [node.async, node.generator, node.typeParameters, node.params.map(parameter), node.returnType];
}

/** The promises of a declaration or a value, as syntax. Only what is written counts: no type is inferred. */
function promisesOf(node: Node | null | undefined): unknown[] {
  const under = (key: unknown, inner: Node | null | undefined): unknown[] => [
    key,
    ...promisesOf(inner).map((promise) => [key, promise]),
  ];
  switch (node?.type) {
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "TSDeclareFunction":
    case "TSEmptyBodyFunctionExpression":
      return [callOf(node)];
    case "VariableDeclarator":
      return node.id.typeAnnotation ? [node.id.typeAnnotation] : promisesOf(node.init);
    case "TSAsExpression":
      return [node.typeAnnotation, ...promisesOf(node.expression)];
    case "TSSatisfiesExpression":
      return promisesOf(node.expression);
    case "Literal":
      return [typeof node.value];
    case "TemplateLiteral":
      return ["string"];
    case "NewExpression":
      return [[node.callee, node.typeArguments]];
    case "ObjectExpression":
      return node.properties.flatMap((member) => (member.type === "Property" ? under(member.key, member.value) : []));
    case "ClassDeclaration":
    case "ClassExpression":
      return [
        [node.abstract, node.typeParameters, node.superClass, node.superTypeArguments],
        ...node.body.body.flatMap((member) => {
          if (!("key" in member) || member.key.type === "PrivateIdentifier" || member.accessibility === "private")
            return [];
          const key = [member.key, member.static, member.optional, member.accessibility === "protected"];
          return "typeAnnotation" in member && member.typeAnnotation
            ? [[key, member.typeAnnotation]]
            : under(key, member.value);
        }),
      ];
    case "TSInterfaceDeclaration":
      return [[node.typeParameters, node.extends, node.body]];
    case "TSTypeAliasDeclaration":
      return [[node.typeParameters, node.typeAnnotation]];
    case "TSEnumDeclaration":
      return [node.body];
    case "TSModuleDeclaration":
      return node.body?.type !== "TSModuleBlock"
        ? []
        : [...declarationsOf(node.body.body.filter(({ type }) => type === "ExportNamedDeclaration"))].flatMap(
            ([name, inner]) => inner.flatMap((member) => under(name, member)),
          );
    default:
      return [];
  }
}

/** The declarations of each top-level name, with an unnamed default export under `default`. */
function declarationsOf(statements: Program["body"]): Map<string, Node[]> {
  const found = new Map<string, Node[]>();
  const add = (name: string, node: Node): unknown => found.set(name, [...(found.get(name) ?? []), node]);
  for (const statement of statements) {
    const isDefault = statement.type === "ExportDefaultDeclaration";
    const node = isDefault || statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (!node) continue;
    if (isDefault) add("default", node);
    for (const declared of node.type === "VariableDeclaration" ? node.declarations : [node])
      if ("id" in declared && declared.id?.type === "Identifier") add(declared.id.name, declared);
  }
  // Callers see a function's overloads, and not its implementation.
  for (const [name, nodes] of found)
    if (nodes.some(({ type }) => type === "TSDeclareFunction"))
      found.set(
        name,
        nodes.filter(({ type }) => type !== "FunctionDeclaration"),
      );
  return found;
}

/** The exports of a shape's code, by name; nothing if it does not parse. */
export function exportsOf(code: string): Map<string, Guarantees> | undefined {
  const { program, module, errors } = parseModule(code);
  if (errors.length > 0) return undefined;
  const declarations = declarationsOf(program.body);
  const entries = module.staticExports.flatMap((statement) => statement.entries);
  const exported = new Set(entries.map(({ localName }) => localName.name));
  const found = new Map<string, Guarantees>();
  for (const { exportName, localName, moduleRequest } of entries) {
    const name = exportName.kind === "Default" ? "default" : (exportName.name ?? `* from ${moduleRequest?.value}`);
    const promises = new Set<string>();
    // A private type that a signature names is a part of that signature.
    reachable([localName.name ?? name], (local) => {
      const named = new Set<string>();
      for (const promise of declarations.get(local)?.flatMap(promisesOf) ?? []) promises.add(spell(promise, named));
      return [...named].filter((other) => !exported.has(other));
    });
    found.set(name, promises);
  }
  return found;
}
