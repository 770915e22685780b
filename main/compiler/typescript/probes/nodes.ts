import type { Node, SyntaxKind } from "typescript/ast";
import type { Checker, Symbol as TypeScriptSymbol } from "typescript/async";

const turns = new WeakMap<Checker, Promise<unknown>>();

/**
 * TypeScript sends a whole file for each node that is asked for before the file has first arrived. The parameters of
 * one well-overloaded method could so fill the memory, so the questions take turns.
 */
export function declarationOf(checker: Checker, symbol: TypeScriptSymbol): Promise<Node | undefined> {
  const resolve = (): Promise<Node | undefined> | undefined => symbol.valueDeclaration?.resolve();
  const found = (turns.get(checker) ?? Promise.resolve()).then(resolve, resolve);
  turns.set(checker, found);
  return found;
}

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
