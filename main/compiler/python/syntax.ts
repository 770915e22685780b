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

/** As a call's only argument, a generator has no node of its own. */
function isComprehension(node: Node): boolean {
  return node.name.includes("Comprehension") || (node.name === "ArgList" && node.getChild("for") !== null);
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
    const before = names[at - 1];
    const after = names.slice(at).find((name) => name !== "." && name !== "VariableName");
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
      if (isComprehension(node)) return false;
      for (const name of bindingsOf(node)) if (!bound.has(textOf(name, code))) bound.set(textOf(name, code), node);
      return !FUNCTIONS.has(node.name) && node.name !== "ClassDefinition";
    });
  return bound;
}

/** Where an expression stands. */
interface Place {
  readonly scopes: readonly ReadonlyMap<string, Node>[];
  readonly eager: boolean;
  /** A string here is the text of a type. */
  readonly inType: boolean;
}

/** The name of a definition, of a parameter or of a keyword argument. */
function isLabel({ parent, prevSibling, nextSibling }: Node): boolean {
  if (parent?.name === "ParamList") return prevSibling?.name !== "AssignOp";
  if (parent?.name === "ArgList") return nextSibling?.name === "AssignOp";
  return prevSibling?.name === "def" || prevSibling?.name === "class";
}

function freeNames(top: Node, bound: ReadonlyMap<string, Node>, code: string): Map<string, NameUse> {
  const free = new Map<string, NameUse>();
  const visit = (node: Node, { scopes, eager, inType }: Place): void => {
    const words = node.name === "String" && inType ? textOf(node, code).match(/\p{ID_Continue}+/gu) : undefined;
    for (const name of node.name === "VariableName" && !isLabel(node) ? [textOf(node, code)] : (words ?? [])) {
      const known = free.get(name);
      if (!scopes.some((scope) => scope.has(name)))
        free.set(name, { start: known?.start ?? node.from, eager: eager || known?.eager === true });
    }
    if (node.name === "ImportStatement") return;
    const isFunction = FUNCTIONS.has(node.name);
    const isLiteral = /^(\w+\.)?Literal\[/.test(code.slice(node.from, node.from + 30));
    const outer = { scopes, eager, inType: (inType || node.name === "TypeDef") && !isLiteral };
    const own = isFunction ? boundIn(node, code) : isComprehension(node) && variablesOf(node, code);
    const inner = own ? { ...outer, scopes: [...scopes, own], eager: eager && !isFunction } : outer;
    const children = childrenOf(node);
    // A function's defaults and annotations, and what a comprehension goes over, belong to the code around it.
    const source = children.find(({ name }) => name === "in")?.nextSibling?.from;
    for (const child of children) {
      const isOuter = isFunction ? child.name === "ParamList" || child.name === "TypeDef" : child.from === source;
      visit(child, isOuter ? outer : inner);
    }
  };
  visit(top, { scopes: [bound], eager: true, inType: false });
  return free;
}

function variablesOf(comprehension: Node, code: string): Map<string, Node> {
  return new Map(bindingsOf(comprehension).map((name) => [textOf(name, code), comprehension]));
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
