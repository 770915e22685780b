// Python's annotations as TypeScript's types, so that routes and `into` are checked against them.
import type { Source } from "./program.ts";
import { parse } from "./syntax.ts";
import { annotationIn, childrenOf, type Node, stringOf, subscriptsOf, textOf } from "./tree.ts";

const PLAIN = new Map([
  ["bool", "boolean"],
  ["int", "number"],
  ["float", "number"],
  ["str", "string"],
  ["LiteralString", "string"],
  ["bytes", "Uint8Array"],
  ["bytearray", "Uint8Array"],
  ["datetime", "Date"],
  ["NoReturn", "never"],
  ["Never", "never"],
]);
const LISTS = new Set(["list", "List", "Sequence"]);
const MAPS = new Set(["dict", "Dict", "Mapping"]);
const TRANSPARENT = new Set(["Annotated", "Required", "NotRequired", "ReadOnly", "Final", "Awaitable"]);
const DEEPEST = 12;

export interface TypeScope {
  /** How TypeScript writes one of its own types that Python sees under this name. */
  typeNamed(name: string): string | undefined;
  /** A global type, even where the diagram has one of that name. */
  builtIn(name: string): string;
}

/** An annotation, with the text that holds it and the module whose names it uses. */
interface Site {
  readonly code: string;
  readonly source: Source;
  readonly depth: number;
}

/** What it cannot translate is `unknown` in a parameter and `any` in a result, which neither side objects to. */
export class Annotations {
  private readonly scope: TypeScope;
  private readonly anything: string;

  constructor(scope: TypeScope, anything: "any" | "unknown") {
    this.scope = scope;
    this.anything = anything;
  }

  of(node: Node | undefined, source: Source): string {
    return this.translate(node, { code: source.code, source, depth: 0 });
  }

  private translate(node: Node | undefined, outer: Site): string {
    const site = { ...outer, depth: outer.depth + 1 };
    if (!node || site.depth > DEEPEST) return this.anything;
    const [first, operator, second] = childrenOf(node);
    if (node.name === "None") return "null";
    if (node.name === "ParenthesizedExpression") return this.translate(operator, site);
    if (node.name === "BinaryExpression") return `${this.translate(first, outer)} | ${this.translate(second, outer)}`;
    const quoted = stringOf(node, site.code)?.trim();
    if (quoted) return this.translate(parse(quoted).firstChild?.firstChild ?? undefined, { ...site, code: quoted });
    const parts = subscriptsOf(node);
    const written = textOf(parts.length > 0 ? first : node, site.code);
    const defined = parts.length === 0 && this.defined(written, site);
    return defined || this.generic(written.replace(/.*\./s, ""), parts, site);
  }

  private generic(name: string, parts: readonly Node[], site: Site): string {
    const at = (index: number): string => this.translate(parts[index], site);
    const all = (): string[] => parts.map((_, index) => at(index));
    const plain = PLAIN.get(name);
    if (plain)
      return /^[A-Z]/.test(plain) ? this.scope.builtIn(plain) + (plain === "Date" ? "" : "<ArrayBuffer>") : plain;
    if (LISTS.has(name)) return `(${at(0)})[]`;
    if (MAPS.has(name)) return parts[1] && at(1) !== this.anything ? `{ [key: string]: ${at(1)} }` : this.anything;
    if (TRANSPARENT.has(name)) return at(0);
    if (name === "Optional") return `${at(0)} | null`;
    if (name === "Union") return all().join(" | ") || this.anything;
    if (name === "Generator") return parts[2] ? at(2) : "null";
    if (name === "Literal") return parts.map((part) => this.literal(part, site)).join(" | ") || this.anything;
    if (name.toLowerCase() !== "tuple") return this.anything;
    return parts.length === 0 || parts[1]?.name === "Ellipsis" ? `(${at(0)})[]` : `[${all().join(", ")}]`;
  }

  private literal(node: Node, site: Site): string {
    const [text, string] = [textOf(node, site.code).replace(/[\s_]/g, ""), stringOf(node, site.code)];
    if (string !== undefined) return JSON.stringify(string);
    if (node.name === "Boolean") return text.toLowerCase();
    return Number.isFinite(Number(text)) ? String(Number(text)) : this.translate(node, site);
  }

  /** The statement that gives a name its meaning, in this module or in one that it has the name from. */
  private statementOf(name: string, source: Source): { node: Node; source: Source } | undefined {
    const own = source.facts.bound.get(name);
    const others = own ? [...source.imports] : [source.uses.get(name)];
    const home = [source, ...others].find(
      (it) => (it?.facts.bound.get(name)?.name ?? "ImportStatement") !== "ImportStatement",
    );
    const node = home?.facts.bound.get(name);
    return home && node && { node, source: home };
  }

  private defined(name: string, site: Site): string | undefined {
    const found = this.statementOf(name, site.source);
    if (!found) return site.source.facts.bound.has(name) ? undefined : this.scope.typeNamed(name);
    const home = { ...site, source: found.source, code: found.source.code };
    if (found.node.name === "ClassDefinition") return this.ofClass(found.node, home);
    return this.translate(childrenOf(found.node).at(-1), home);
  }

  private ofClass(node: Node, site: Site): string {
    const head = textOf(node.getChild("ArgList"), site.code);
    const members = node.getChild("Body")?.getChildren("AssignStatement") ?? [];
    if (/Enum\b/.test(head))
      return (
        members.map((member) => this.literal(childrenOf(member).at(-1) ?? member, site)).join(" | ") || this.anything
      );
    if (!/^\(\s*(\w+\.)?TypedDict\b/.test(head)) return this.anything;
    const fields = members.map((member) => {
      const type = annotationIn(member.getChild("TypeDef"));
      const wrapper = /\b(Not)?Required\[/.exec(textOf(type, site.code));
      const isOptional = wrapper ? wrapper[1] !== undefined : /\btotal\s*=\s*False/.test(head);
      // A class that holds itself more than once would double at each level.
      const inner = this.translate(type, { ...site, depth: site.depth + 2 });
      return `${JSON.stringify(textOf(member.firstChild, site.code))}${isOptional ? "?" : ""}: ${inner}`;
    });
    return `{ ${fields.join("; ")} }`;
  }
}
