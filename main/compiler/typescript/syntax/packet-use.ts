import { type Node, Visitor } from "oxc-parser";
import { parseModule, type Span } from "./analyze.ts";

/** What a function does with its first parameter, as paths such as `packet.order.total`. */
export interface PacketUse {
  readonly read: string[];
  readonly assigned: string[];
  /** Changed in place, as by `push` or an assignment to an item. */
  readonly changed: string[];
}

const CHANGING_METHOD = /^(push|pop|shift|unshift|splice|sort|reverse|fill|add|set|delete|clear)$/;

function keyOf(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** What a pattern takes out of the object at a path. */
function pathsTaken(pattern: Node, path: string): string[] {
  if (pattern.type !== "ObjectPattern") return [path];
  return pattern.properties.map((part) => {
    const key = part.type === "Property" ? keyOf(part.key, part.computed) : undefined;
    return key === undefined ? path : `${path}.${key}`;
  });
}

/** What a pattern on the left of an assignment assigns to. */
function targetsIn(node: Node): Node[] {
  if (node.type === "ArrayPattern") return node.elements.filter((element) => element !== null);
  if (node.type === "ObjectPattern") return node.properties;
  if (node.type === "Property") return [node.value];
  return node.type === "RestElement" ? [node.argument] : node.type === "AssignmentPattern" ? [node.left] : [];
}

/** Reads the function of a module that is declared around an offset. It goes by names, and knows nothing of aliases. */
export function packetUseOf(code: string, start: number): PacketUse {
  const { program } = parseModule(code);
  const home = program.body.find((statement) => statement.start <= start && start < statement.end);
  const use: PacketUse = { read: [], assigned: [], changed: [] };
  /** Parts of expressions that have been accounted for. */
  const settled = new Set<Node>();
  let packet: string | undefined;

  /** How far an expression names a path, and whether that is all of it. */
  const follow = (node: Node): { path: string; isWhole: boolean } | undefined => {
    settled.add(node);
    if (node.type === "Identifier") return node.name === packet ? { path: "packet", isWhole: true } : undefined;
    if (node.type === "TSNonNullExpression" || node.type === "ChainExpression") return follow(node.expression);
    if (node.type !== "MemberExpression") return undefined;
    if (!node.computed) settled.add(node.property);
    const [owner, key] = [follow(node.object), keyOf(node.property, node.computed)];
    if (!owner?.isWhole || key === undefined) return owner && { ...owner, isWhole: false };
    return { path: `${owner.path}.${key}`, isWhole: true };
  };
  const read = (node: Node): void => {
    const found = settled.has(node) ? undefined : follow(node);
    if (found) use.read.push(found.path);
  };
  const write = (target: Node, alsoReads: boolean, isAssignment = true): void => {
    if (/Pattern$|^RestElement$|^Property$/.test(target.type)) {
      for (const inner of targetsIn(target)) write(inner, alsoReads);
      return;
    }
    const found = follow(target);
    if (!found || (found.path === "packet" && found.isWhole)) return;
    use[isAssignment && found.isWhole ? "assigned" : "changed"].push(found.path);
    if (alsoReads) use.read.push(found.path);
  };
  const enter = ({ params: [first] }: { params: readonly Node[] }): void => {
    if (packet !== undefined) return;
    packet = first?.type === "Identifier" ? first.name : "";
    if (first) settled.add(first);
    if (first?.type === "ObjectPattern") use.read.push(...pathsTaken(first, "packet"));
  };
  new Visitor({
    FunctionDeclaration: enter,
    FunctionExpression: enter,
    ArrowFunctionExpression: enter,
    AssignmentExpression: ({ left, operator }) => write(left, operator !== "="),
    UpdateExpression: ({ argument }) => write(argument, true),
    UnaryExpression: ({ operator, argument }) => operator === "delete" && write(argument, false),
    ForOfStatement: ({ left }) => write(left, false),
    ForInStatement: ({ left }) => write(left, false),
    CallExpression: ({ callee }) => {
      if (callee.type === "MemberExpression" && CHANGING_METHOD.test(keyOf(callee.property, callee.computed) ?? ""))
        write(callee.object, false, false);
      // A method of the packet's own may touch any of it.
      if (callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === packet)
        use.read.push("packet");
    },
    VariableDeclarator: ({ id, init }) => {
      const found = init && id.type === "ObjectPattern" ? follow(init) : undefined;
      if (found) use.read.push(...(found.isWhole ? pathsTaken(id, found.path) : [found.path]));
    },
    MemberExpression: (node) => (settled.has(node.object) ? undefined : read(node)),
    Identifier: read,
  }).visit({ ...program, body: home ? [home] : [] });
  return use;
}

export function packetUseIn(expression: string): PacketUse {
  return packetUseOf(`async (packet) => (${expression});`, 0);
}

/**
 * The place of the first parameter's type, for the function that is exported at an offset. It is null if there is no
 * parameter, and absent if the type is given in any other way.
 */
export function packetTypeSpan(code: string, start: number): Span | null | undefined {
  const home = parseModule(code).program.body.find((statement) => statement.start <= start && start < statement.end);
  let found: Node | null = home && "declaration" in home ? home.declaration : null;
  if (found?.type === "VariableDeclaration") {
    const [only, second] = found.declarations;
    found = only && !second && !only.id.typeAnnotation ? only.init : null;
  }
  if (!found || !("params" in found) || !("body" in found) || !found.body) return undefined;
  const [first] = found.params;
  if (!first) return null;
  return first.type === "Identifier" || first.type === "ObjectPattern"
    ? first.typeAnnotation?.typeAnnotation
    : undefined;
}
