import { type Node, visitorKeys } from "oxc-parser";
import { parseModule } from "../typescript/syntax/analyze.ts";
import { componentName } from "../typescript/syntax/tree.ts";

/** Children that name a member, a label or another module's export, not a variable or a type. */
function namesNoBinding(node: Node, key: string): boolean {
  if (key === "key" || key === "property")
    return node.type !== "TSMappedType" && !("computed" in node && node.computed);
  if (key === "right") return node.type === "TSQualifiedName";
  return key === "label" || key === "qualifier" || key === "imported" || (key === "id" && node.type === "TSEnumMember");
}

/**
 * Renames every variable and type of the given names, declarations and uses alike. Inner ones that share a name
 * are renamed too, which changes nothing provided that the new names are not in the code.
 */
export function renameIdentifiers(code: string, names: ReadonlyMap<string, string>): string {
  const edits = new Map<number, { end: number; text: string }>();
  const visit = (node: Node | null | undefined): void => {
    if (!node) return;
    const spell = (identifier: Node, spelling: (fresh: string, old: string) => string): void => {
      const fresh =
        (identifier.type === "Identifier" || identifier.type === "JSXIdentifier") && names.get(identifier.name);
      if (!fresh || edits.has(identifier.start)) return;
      edits.set(identifier.start, {
        end: identifier.start + identifier.name.length,
        text: spelling(fresh, identifier.name),
      });
    };
    if (node.type === "Property" && node.shorthand) spell(node.key, (fresh, old) => `${old}: ${fresh}`);
    if (node.type === "ImportSpecifier" && node.imported.start === node.local.start)
      spell(node.local, (fresh, old) => `${old} as ${fresh}`);
    if (node.type === "ExportNamedDeclaration" && node.source) {
      for (const { local, exported } of node.specifiers)
        spell(exported, (fresh, old) => (local.start === exported.start ? `${old} as ${fresh}` : fresh));
      return;
    }
    const isTag = node.type === "JSXOpeningElement" || node.type === "JSXClosingElement";
    const variable = isTag ? componentName(node) : node.type === "Identifier" ? node : undefined;
    if (variable) spell(variable, (fresh) => fresh);
    const fields = node as unknown as Record<string, Node | (Node | null)[] | null>;
    for (const key of visitorKeys[node.type] ?? [])
      if (!namesNoBinding(node, key)) for (const child of [fields[key]].flat()) visit(child);
  };
  visit(parseModule(code).program);
  let result = code;
  for (const [start, { end, text }] of [...edits].sort(([a], [b]) => b - a))
    result = result.slice(0, start) + text + result.slice(end);
  return result;
}
