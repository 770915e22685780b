import type { Node, Program } from "oxc-parser";
import { groupBy } from "../../../../common/base/graph.ts";
import { holderOf, type Mention, mentionsIn, type Scope } from "./free-names.ts";
import { type Edit, walk } from "./tree.ts";

/** All that one scope declares under one name. */
export interface LocalSymbol {
  readonly name: string;
  readonly scope: Scope;
}

/** The declarations in a node that also name a property: of a class, an enum or a namespace. */
function memberDeclarations(node: Node, parent: Node | undefined): Node[] {
  if (node.type === "TSParameterProperty")
    return [node.parameter.type === "AssignmentPattern" ? node.parameter.left : node.parameter];
  if (node.type === "TSEnumMember") return [node.id];
  const inner = node.type === "ExportNamedDeclaration" && parent?.type === "TSModuleBlock" ? node.declaration : null;
  if (inner?.type === "VariableDeclaration") return inner.declarations.map(({ id }) => id);
  return inner && "id" in inner && inner.id ? [inner.id] : [];
}

/** The names that a module declares, each with the places that mean it. */
export class Symbols {
  readonly top: Scope;
  private readonly byName: ReadonlyMap<string, readonly Mention[]>;
  private readonly scopes: ReadonlyMap<number, Scope>;
  private readonly declarations: readonly Mention[];
  private readonly members: Node[] = [];
  /** What stands between the old name and a new one, where a single word is both a key and a binding. */
  private readonly joints = new Map<number, string>();

  constructor(program: Program) {
    const { top, uses, declarations } = mentionsIn(program);
    this.top = top;
    this.declarations = declarations;
    this.byName = groupBy<Mention, string>([...declarations, ...uses], ({ name }) => name);
    this.scopes = new Map(uses.map(({ start, scope }) => [start, scope]));
    walk(program, (node, parent) => {
      this.members.push(...memberDeclarations(node, parent));
      if (node.type === "Property" && node.shorthand) this.joints.set(node.start, ": ");
      if (node.type === "ImportSpecifier" && node.imported.start === node.local.start)
        this.joints.set(node.local.start, " as ");
    });
  }

  /** The symbols that `name` could be taken for, if it were written in place of the use at `start`. */
  rivalsAt(start: number, name: string): LocalSymbol[] {
    const rivals: LocalSymbol[] = [];
    for (let scope = this.scopes.get(start); scope; scope = scope.parent)
      if (scope.names.has(name)) rivals.push({ name, scope });
    return rivals;
  }

  /** Whether its name is also that of a property, so that it cannot be changed. */
  isMember({ name, scope }: LocalSymbol): boolean {
    const own = this.declarations.filter((declared) => declared.name === name && declared.scope === scope);
    return own.some(({ start }) => this.members.some((member) => member.start <= start && start < member.end));
  }

  rename({ name, scope }: LocalSymbol, fresh: string): Edit[] {
    const mentions = (this.byName.get(name) ?? []).filter((mention) => holderOf(mention) === scope);
    return [...new Set(mentions.map(({ start }) => start))].map((start) => {
      const joint = this.joints.get(start);
      return { start, end: start + name.length, text: joint ? name + joint + fresh : fresh };
    });
  }
}
