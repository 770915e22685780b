// What linking needs to know of Python code. The parser gets past mistakes, which are Pyright's to report.
import { parser } from "@lezer/python";
import { annotationIn, childrenOf, type Node, textOf, walk } from "./tree.ts";

export interface PythonFunction {
  readonly name: string;
  readonly start: number;
  /** Those that can be given by position. */
  readonly parameters: readonly { readonly name: string; readonly annotation?: Node; readonly isRequired: boolean }[];
  readonly returns?: Node;
  readonly body: Node;
}

export interface NameUse {
  readonly start: number;
  /** It is needed while the module loads. */
  readonly eager: boolean;
}

export interface PythonFacts {
  readonly functions: readonly PythonFunction[];
  /** The names that its top level binds, each with the statement that does. */
  readonly bound: ReadonlyMap<string, Node>;
  /** The names that it uses and does not bind. */
  readonly free: ReadonlyMap<string, NameUse>;
  /** What may be a module in its imports, with the dots of a relative one. */
  readonly imports: readonly string[];
  readonly hasSyntaxError: boolean;
}

const FUNCTIONS = new Set(["FunctionDefinition", "LambdaExpression"]);
const NAMED = new Set(["FunctionDefinition", "ClassDefinition", "TypeDefinition"]);
const TARGET_LISTS = new Set(["TupleExpression", "ArrayExpression", "ParenthesizedExpression"]);

export function parse(code: string): Node {
  return parser.parse(code).topNode;
}

function targetsIn(node: Node): Node[] {
  if (node.name === "VariableName") return [node];
  return TARGET_LISTS.has(node.name) ? childrenOf(node).flatMap(targetsIn) : [];
}

/** The names that a node's own children bind. */
function bindingsOf(node: Node): Node[] {
  const children = childrenOf(node);
  const names = children.map(({ name }) => name);
  if (NAMED.has(node.name)) return children.filter(({ name }) => name === "VariableName").slice(0, 1);
  if (node.name === "AssignStatement" || node.name === "NamedExpression")
    return children.slice(0, Math.max(1, names.lastIndexOf("AssignOp"))).flatMap(targetsIn);
  const isImport = node.name === "ImportStatement";
  let isTarget = false;
  return children.flatMap((child, at) => {
    const [before = "", after] = [names[at - 1], names[at + 1]];
    if (isImport) return at > names.indexOf("import") && before !== "." && after !== "as" ? targetsIn(child) : [];
    if (node.name === "ParamList") return before === "AssignOp" ? [] : targetsIn(child);
    isTarget = child.name === "for" || (isTarget && child.name !== "in");
    return isTarget || before === "as" || node.name === "CapturePattern" ? targetsIn(child) : [];
  });
}

/** What a module, a class or a function binds for itself. */
function boundIn(scope: Node, code: string): Map<string, Node> {
  const bound = new Map<string, Node>();
  for (const part of childrenOf(scope))
    walk(part, (node) => {
      // A comprehension's variables are its own.
      if (scope.name === "Script" && node.name.includes("Comprehension")) return false;
      for (const name of bindingsOf(node)) if (!bound.has(textOf(name, code))) bound.set(textOf(name, code), node);
      return !FUNCTIONS.has(node.name) && node.name !== "ClassDefinition";
    });
  return bound;
}

function freeNames(top: Node, bound: ReadonlyMap<string, Node>, code: string): Map<string, NameUse> {
  const free = new Map<string, NameUse>();
  const visit = (node: Node, scopes: readonly ReadonlyMap<string, Node>[], eager: boolean, inType: boolean): void => {
    const use = (name: string): void => {
      if (scopes.some((scope) => scope.has(name))) return;
      const known = free.get(name);
      free.set(name, { start: known?.start ?? node.from, eager: eager || known?.eager === true });
    };
    const isKeyword = node.parent?.name === "ArgList" && node.nextSibling?.name === "AssignOp";
    if (node.name === "VariableName" && !isKeyword) use(textOf(node, code));
    if (node.name === "String" && inType)
      for (const word of textOf(node, code).match(/\p{ID_Continue}+/gu) ?? []) use(word);
    if (node.name === "ImportStatement") return;
    const isFunction = FUNCTIONS.has(node.name);
    const inner = isFunction || node.name.includes("Comprehension") ? [...scopes, ownNames(node, code)] : scopes;
    const isType =
      (inType || node.name === "TypeDef") && !/^(\w+\.)?Literal\[/.test(code.slice(node.from, node.from + 30));
    for (const child of childrenOf(node)) {
      const isHead = ["ParamList", "TypeDef", "VariableName"].includes(child.name) && node.name !== "LambdaExpression";
      visit(child, inner, eager && (!isFunction || isHead), isType);
    }
  };
  visit(top, [bound], true, false);
  return free;
}

function ownNames(scope: Node, code: string): Map<string, Node> {
  return new Map([...boundIn(scope, code), ...bindingsOf(scope).map((name) => [textOf(name, code), scope] as const)]);
}

function importsIn(statement: Node, code: string): string[] {
  const text = childrenOf(statement)
    .map((part) => (["from", "import", "as"].includes(part.name) ? ` ${part.name} ` : textOf(part, code)))
    .join("");
  const [, from, list = ""] = /^(?: from (\S+))? import (.*)$/s.exec(text) ?? [];
  const names = list.split(",").flatMap((item) => /[\p{ID_Continue}.]+/u.exec(item)?.[0] ?? []);
  return from ? [from, ...names.map((name) => from + (from.endsWith(".") ? "" : ".") + name)] : names;
}

function functionOf(node: Node, code: string): PythonFunction[] {
  const [name, body] = [node.getChild("VariableName"), node.getChild("Body")];
  if (node.name !== "FunctionDefinition" || !name || !body) return [];
  const list = childrenOf(node.getChild("ParamList"));
  const star = list.findIndex((part) => part.name === "*" || part.name === "**");
  const parameters = (star < 0 ? list : list.slice(0, star))
    .filter((part) => part.name === "VariableName" && part.prevSibling?.name !== "AssignOp")
    .map((part) => {
      const annotation = annotationIn(part.nextSibling);
      const next = annotation ? part.nextSibling?.nextSibling : part.nextSibling;
      return { name: textOf(part, code), annotation, isRequired: next?.name !== "AssignOp" };
    });
  return [
    { name: textOf(name, code), start: name.from, parameters, returns: annotationIn(node.getChild("TypeDef")), body },
  ];
}

export function analyze(code: string): PythonFacts {
  const top = parse(code);
  const bound = boundIn(top, code);
  const imports: string[] = [];
  let hasSyntaxError = false;
  walk(top, (node) => {
    if (node.name === "ImportStatement") imports.push(...importsIn(node, code));
    hasSyntaxError ||= node.type.isError;
    return true;
  });
  const functions = childrenOf(top).flatMap((node) => functionOf(node.getChild("FunctionDefinition") ?? node, code));
  return {
    functions: [...new Map(functions.map((found) => [found.name, found])).values()],
    bound,
    free: freeNames(top, bound, code),
    imports,
    hasSyntaxError,
  };
}
