import { isAbsolute } from "node:path";
import type { ExportDefaultDeclaration, ModuleExportName, Node, Program } from "oxc-parser";
import { isIdentifier, toIdentifier } from "../../../common/base/names.ts";
import { renamed } from "../../compiler/typescript/names/source-file.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { topLevelDeclarations } from "../../compiler/typescript/syntax/declarations.ts";
import { patternParts } from "../../compiler/typescript/syntax/free-names.ts";
import { applyEdits, type Edit, identifiersIn, replacing, takeName } from "../../compiler/typescript/syntax/tree.ts";
import { stemOf } from "./import-paths.ts";

/** An export of a converted file; without `name`, its namespace. */
export interface Link {
  readonly path: string;
  readonly name?: string;
}

/** A file with its links to other converted files taken out of its text. */
export interface SourceModule {
  readonly path: string;
  /** It exports only its own names, and those under the names by which it declares them. */
  readonly code: string;
  readonly imports: ReadonlyMap<string, Link>;
  /** Each exported name leads to a local name, or to another file. */
  readonly exports: ReadonlyMap<string, string | Link>;
  /** The specifiers of its `export *` statements. */
  readonly stars: readonly string[];
  /** The files that are evaluated before it, in order. */
  readonly loads: readonly string[];
  /** The names that exist only as types. */
  readonly types: ReadonlySet<string>;
}

function nameOf(node: ModuleExportName): string {
  return node.type === "Identifier" ? node.name : node.value;
}

function declaredBy(node: Node | null): string[] {
  if (!node) return [];
  if (node.type === "Identifier") return [node.name];
  if (node.type === "TSQualifiedName") return declaredBy(node.left);
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(declaredBy);
  return "id" in node ? declaredBy(node.id) : patternParts(node).flatMap(([, part]) => declaredBy(part));
}

/** Where an anonymous function or class would have its name. */
function placeForName(node: Node, code: string): number {
  if (node.type === "ClassDeclaration")
    return code.indexOf("class", node.decorators.at(-1)?.end ?? node.start) + "class".length;
  const start = ("typeParameters" in node && node.typeParameters?.start) || code.indexOf("(", node.start);
  return code.slice(0, start).trimEnd().length;
}

class Unlinker {
  readonly imports = new Map<string, Link>();
  readonly exports = new Map<string, string | Link>();
  readonly stars: string[] = [];
  readonly loads: string[] = [];
  readonly edits: Edit[] = [];
  /** Local names whose declarations say `export`. */
  readonly inline = new Set<string>();
  /** Every name that the module declares or imports at its top. */
  readonly locals = new Set<string>();
  readonly types: Set<string>;
  private readonly taken: Set<string>;
  private readonly path: string;
  private readonly code: string;

  constructor(path: string, code: string, program: Program) {
    this.path = path;
    this.code = code;
    this.taken = identifiersIn(program);
    this.types = new Set([...topLevelDeclarations(program)].filter(([, it]) => it.kind === "type").map(([it]) => it));
    // `declare const` leaves no value that another shape could pass on.
    const namesIn = (ambient: boolean): string[] =>
      program.body.filter((node) => isAmbient(node) === ambient).flatMap(topNames);
    const real = new Set(namesIn(false));
    for (const name of namesIn(true)) if (!real.has(name)) this.types.add(name);
  }

  private remove({ start, end }: Node): void {
    const isWholeLine = this.code[end] === "\n" && (start === 0 || this.code[start - 1] === "\n");
    // Without semicolons, the statements on either side could run together.
    const guard = /^\s*[([`]/.test(this.code.slice(end, end + 200)) ? ";" : "";
    this.edits.push({ start, end: end + Number(isWholeLine), text: guard });
  }

  private exportDefault(node: ExportDefaultDeclaration): void {
    const value = node.declaration;
    if (value.type === "Identifier" && this.locals.has(value.name)) {
      this.exports.set("default", value.name);
      this.remove(node);
      return;
    }
    const isDeclaration = value.type.endsWith("Declaration") || value.type === "TSDeclareFunction";
    const [declared] = isDeclaration ? declaredBy(value) : [];
    const style = value.type === "ClassDeclaration" ? "pascal" : "camel";
    const name = declared ?? takeName(toIdentifier(stemOf(this.path), style, "value"), this.taken);
    if (isDeclaration) {
      this.edits.push({ start: node.start, end: value.start, text: "export " });
      const start = declared ? undefined : placeForName(value, this.code);
      if (start) this.edits.push({ start, end: start, text: ` ${name}` });
    } else {
      const text = this.code.slice(value.start, value.end);
      this.edits.push(
        replacing(node, `export const ${name} = ${value.type === "SequenceExpression" ? `(${text})` : text};`),
      );
    }
    this.exports.set("default", name);
    this.inline.add(name);
  }

  /** A shape's exports are its own names, so what it passes on from a package is first imported. */
  private passOn(exported: string, name: string | undefined, from: string, isType: boolean): string {
    const wanted = exported === "default" || !isIdentifier(exported) ? stemOf(this.path) : exported;
    const local = wanted === exported ? wanted : toIdentifier(wanted, "camel", "value");
    const free = this.locals.has(local) ? takeName(local, this.taken) : local;
    this.locals.add(free);
    this.exports.set(exported, free);
    if (isType) this.types.add(free);
    const clause = name === undefined ? `* as ${free}` : `{ ${renamed(name, free)} }`;
    return `import ${isType ? "type " : ""}${clause} from ${from}`;
  }

  visit(node: Node): void {
    if (node.type === "ExportDefaultDeclaration") {
      this.exportDefault(node);
      return;
    }
    if (
      node.type !== "ImportDeclaration" &&
      node.type !== "ExportNamedDeclaration" &&
      node.type !== "ExportAllDeclaration"
    )
      return;
    const path = node.source?.value ?? "";
    const isConverted = isAbsolute(path);
    const isType = (node.type === "ImportDeclaration" ? node.importKind : node.exportKind) === "type";
    const from = this.code.slice(node.source?.start, node.end);
    const passed: string[] = [];
    if (isConverted && !isType) this.loads.push(path);
    if (node.type === "ImportDeclaration") {
      if (!isConverted) return;
      for (const item of node.specifiers) {
        const name = item.type === "ImportSpecifier" ? nameOf(item.imported) : "default";
        this.imports.set(item.local.name, item.type === "ImportNamespaceSpecifier" ? { path } : { path, name });
      }
    } else if (node.type === "ExportAllDeclaration") {
      if (!node.exported) this.stars.push(path);
      else if (isConverted) this.exports.set(nameOf(node.exported), { path });
      else passed.push(this.passOn(nameOf(node.exported), undefined, from, isType));
      if (!node.exported && !isConverted && !isType) passed.push(`import ${from}`);
    } else if (node.declaration) {
      for (const name of declaredBy(node.declaration)) {
        this.exports.set(name, name);
        this.inline.add(name);
      }
      return;
    } else {
      for (const { local, exported, exportKind } of node.specifiers) {
        const [name, as, onlyType] = [nameOf(local), nameOf(exported), isType || exportKind === "type"];
        if (node.source && !isConverted) passed.push(this.passOn(as, name, from, onlyType));
        else this.exports.set(as, isConverted ? { path, name } : name);
        if (!node.source && onlyType) this.types.add(name);
      }
    }
    if (passed.length > 0) this.edits.push(replacing(node, passed.join("\n")));
    else this.remove(node);
  }
}

function isAmbient(node: Node): boolean {
  const declaration = node.type === "ExportNamedDeclaration" ? node.declaration : node;
  return declaration !== null && "declare" in declaration && declaration.declare === true;
}

function topNames(node: Node): string[] {
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  return declaredBy(node.type === "ExportNamedDeclaration" ? node.declaration : node);
}

/** Takes code that `relocateCode` has been through. */
export function unlinkModule(path: string, code: string): SourceModule {
  const { program } = parseModule(code);
  const unlinker = new Unlinker(path, code, program);
  for (const name of program.body.flatMap(topNames)) unlinker.locals.add(name);
  for (const statement of program.body) unlinker.visit(statement);
  const { imports, exports, stars, loads, edits, inline, types } = unlinker;
  const listed = [...new Set(exports.values())]
    .filter((local) => typeof local === "string")
    .filter((local) => !inline.has(local) && !imports.has(local))
    .map((local) => (types.has(local) ? `type ${local}` : local));
  const list = listed.length > 0 ? `\n\nexport { ${listed.join(", ")} };` : "";
  return { path, code: applyEdits(code, edits).trim() + list, imports, exports, stars, loads, types };
}
