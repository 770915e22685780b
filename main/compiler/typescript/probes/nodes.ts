import type { Node, SyntaxKind } from "typescript/ast";

/** The nodes that hold a position, from the outermost in. */
export function nodesAround(root: Node, position: number): Node[] {
  const around: Node[] = [];
  for (let node: Node | undefined = root; node; ) {
    around.push(node);
    node = node.forEachChild((child) => (child.pos <= position && position < child.end ? child : undefined));
  }
  return around;
}

export function innermost(root: Node, position: number, kind: SyntaxKind): Node | undefined {
  return nodesAround(root, position).findLast((node) => node.kind === kind);
}
