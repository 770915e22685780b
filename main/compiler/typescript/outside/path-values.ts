import { posix } from "node:path";
import type { Node } from "oxc-parser";
import { constantText } from "../syntax/tree.ts";

/** In a path, stands for the name of the module's own file. */
export const OWN_FILE = "\0";

/** As much of a text or a path as can be read without running anything. */
export interface KnownText {
  readonly text: string;
  /** If not, `text` is only its beginning. */
  readonly isWhole: boolean;
}

/** A path from the module's folder. */
export interface PathValue extends KnownText {
  /** The `import.meta`, `__dirname` or `__filename` that it was made from. */
  readonly anchor: Node;
}

const SAME_PATH = new Set(["fileURLToPath", "pathToFileURL", "String", "normalize", "realpathSync", "URL"]);
const META_PATHS = new Map([
  ["url", OWN_FILE],
  ["filename", OWN_FILE],
  ["dirname", "."],
]);

export function isImportMeta(node: Node): boolean {
  return node.type === "MetaProperty" && node.meta.name === "import";
}

/** `b` of `b` and of `a.b`. */
export function lastName(node: Node): string | undefined {
  if (node.type === "MemberExpression") return node.computed ? undefined : lastName(node.property);
  return node.type === "Identifier" ? node.name : undefined;
}

/** The pieces of a sum of texts or of a template, in order. */
export function piecesOf(node: Node): (Node | string)[] {
  if (node.type === "BinaryExpression" && node.operator === "+")
    return [...piecesOf(node.left), ...piecesOf(node.right)];
  if (node.type !== "TemplateLiteral") return [constantText(node) ?? node];
  return node.quasis
    .flatMap(({ value }, index) => [value.cooked ?? "", node.expressions[index] ?? ""])
    .filter((piece) => piece !== "");
}

/** The text up to the first piece that is computed, or to a wildcard. */
export function knownText(pieces: readonly (Node | string)[]): KnownText {
  const computed = pieces.findIndex((piece) => typeof piece !== "string");
  const [text = "", ...wild] = (computed < 0 ? pieces : pieces.slice(0, computed)).join("").split(/[*{]/);
  return { text, isWhole: computed < 0 && wild.length === 0 };
}

function decoded(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

/** Follows paths that are made from a module's own place, through the usual functions and through constants. */
export class PathReader {
  /** The nodes whose value is only a part of a longer path. */
  readonly parts = new Set<Node>();
  private readonly constants = new Map<string, PathValue>();
  private readonly isFree: (node: Node) => boolean;

  constructor(isFree: (node: Node) => boolean) {
    this.isFree = isFree;
  }

  /** Names are not told apart by scope. A wrong guess only makes a build carry a file too many. */
  declare(name: string, value: Node): void {
    const path = this.read(value);
    if (path) this.constants.set(name, path);
  }

  read(node: Node): PathValue | undefined {
    switch (node.type) {
      case "Identifier":
        if (node.name === "__dirname" && this.isFree(node)) return { anchor: node, text: ".", isWhole: true };
        if (node.name === "__filename" && this.isFree(node)) return { anchor: node, text: OWN_FILE, isWhole: true };
        return this.constants.get(node.name);
      case "MemberExpression": {
        const name = lastName(node) ?? "";
        const text = isImportMeta(node.object) ? META_PATHS.get(name) : undefined;
        if (text === undefined) return name === "href" || name === "pathname" ? this.part(node.object) : undefined;
        this.parts.add(node.object);
        return { anchor: node.object, text, isWhole: true };
      }
      case "TSNonNullExpression":
      case "TSAsExpression":
        return this.part(node.expression);
      case "BinaryExpression":
      case "TemplateLiteral": {
        const [first, ...rest] = piecesOf(node);
        if (typeof first !== "object" || first === node) return undefined;
        if (node.type === "BinaryExpression") this.part(node.left);
        return this.extended(this.part(first), knownText(rest));
      }
      case "CallExpression":
      case "NewExpression":
        return this.called(node.callee, node.arguments);
      default:
        return undefined;
    }
  }

  private part(node: Node | undefined): PathValue | undefined {
    const value = node && this.read(node);
    if (node && value) this.parts.add(node);
    return value;
  }

  private extended(base: PathValue | undefined, { text, isWhole }: KnownText): PathValue | undefined {
    return base?.isWhole ? { anchor: base.anchor, text: base.text + text, isWhole } : base;
  }

  private called(callee: Node, [first, ...rest]: readonly Node[]): PathValue | undefined {
    const name = lastName(callee) ?? "";
    if (name === "toString" && callee.type === "MemberExpression") return this.part(callee.object);
    if (name === "URL" && first && rest[0]) {
      const base = this.part(rest[0]);
      const { text, isWhole } = knownText(piecesOf(first));
      const folder = base && { ...base, text: base.text.slice(0, base.text.lastIndexOf("/") + 1) || "./" };
      return this.extended(folder, { text: decoded(text.replace(/[?#].*/s, "")), isWhole });
    }
    if (name === "join" || name === "resolve")
      return this.extended(this.part(first), knownText(rest.flatMap((next) => ["/", ...piecesOf(next)])));
    if (name !== "dirname") return SAME_PATH.has(name) ? this.part(first) : undefined;
    const inner = this.part(first);
    return inner?.isWhole ? { ...inner, text: posix.join(inner.text, "..") } : inner;
  }
}
