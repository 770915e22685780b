import type { SyntaxNode } from "@lezer/common";

export type Node = SyntaxNode;

export function childrenOf(node: Node | null | undefined): Node[] {
  const children: Node[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling)
    if (child.name !== "Comment") children.push(child);
  return children;
}

export function textOf(node: Node | null | undefined, code: string): string {
  return node ? code.slice(node.from, node.to) : "";
}

/** `visit` returns `false` to pass over what lies within a node. */
export function walk(node: Node, visit: (node: Node) => boolean | undefined): void {
  if (visit(node) !== false) for (const child of childrenOf(node)) walk(child, visit);
}

/** The value of a string literal, unless it has an escape that JSON lacks. */
export function stringOf(node: Node | null | undefined, code: string): string | undefined {
  const [, raw, , body] =
    (node?.name === "String" && /^(?:u|(r))?("""|'''|"|')(.*)\2$/is.exec(textOf(node, code))) || [];
  if (body === undefined || raw || !body.includes("\\")) return body;
  try {
    return JSON.parse(`"${body.replace(/\\.|"/gs, (part) => ({ "\\'": "'", '"': '\\"' })[part] ?? part)}"`);
  } catch {
    return undefined;
  }
}

/** What stands between the brackets of `list[int]` or `packet["total"]`. */
export function subscriptsOf(node: Node): Node[] {
  return childrenOf(node.getChild("Subscript")).filter(({ name }) => !["[", "]", ","].includes(name));
}

/** The type after a `:` or an `->`. */
export function annotationIn(typeDef: Node | null | undefined): Node | undefined {
  return typeDef?.name === "TypeDef" ? childrenOf(typeDef).at(-1) : undefined;
}
