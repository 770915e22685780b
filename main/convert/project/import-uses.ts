import { isAbsolute } from "node:path";
import type { Node } from "oxc-parser";
import { isIdentifier, toIdentifier } from "../../../common/base/names.ts";
import { renamed } from "../../compiler/typescript/names/source-file.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { freeNames } from "../../compiler/typescript/syntax/free-names.ts";
import {
  applyEdits,
  constantText,
  type Edit,
  identifiersIn,
  takeName,
  walk,
} from "../../compiler/typescript/syntax/tree.ts";
import type { Link, SourceModule } from "./import-module.ts";

/** A name that a converted file declares and exports. */
export interface Declared {
  readonly module: SourceModule;
  readonly local: string;
}

/** What an import means, once re-exports have been followed. */
type Target =
  | ({ readonly kind: "declared" } & Declared)
  | { readonly kind: "namespace"; readonly module: SourceModule }
  | { readonly kind: "outside"; readonly specifier: string; readonly name: string };

/** A place in the code that names another file's export. */
export interface Use extends Declared {
  readonly start: number;
  readonly end: number;
  /** Set where `{ key }` stands for `{ key: key }`. */
  readonly key?: string;
  /** A `tag` is the whole name of a JSX element. */
  readonly role: "value" | "type" | "tag";
}

export interface Uses {
  /** The module's code, after whatever has to be declared before it. */
  readonly code: string;
  readonly uses: readonly Use[];
  /** The names that it takes from the global scope. */
  readonly globals: ReadonlySet<string>;
  /** Imports that name no export. */
  readonly missing: readonly Link[];
}

export type Modules = ReadonlyMap<string, SourceModule>;

export function follow(modules: Modules, { path, name }: Link, seen = new Set<string>()): Target | undefined {
  const module = modules.get(path);
  if (!module || seen.has(`${path}\0${name}`)) return undefined;
  seen.add(`${path}\0${name}`);
  if (name === undefined) return { kind: "namespace", module };
  const entry = module.exports.get(name);
  if (typeof entry === "object") return follow(modules, entry, seen);
  if (entry !== undefined) {
    const imported = module.imports.get(entry);
    return imported ? follow(modules, imported, seen) : { kind: "declared", module, local: entry };
  }
  if (name === "default") return undefined;
  const found = module.stars.map((star): Target | undefined =>
    isAbsolute(star) ? follow(modules, { path: star, name }, seen) : { kind: "outside", specifier: star, name },
  );
  // What a package exports is not known, so it is the last resort.
  return found.find((target) => target && target.kind !== "outside") ?? found.find(Boolean);
}

export function exportedNames(modules: Modules, module: SourceModule, seen = new Set<SourceModule>()): string[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const starred = module.stars.flatMap((star) => modules.get(star) ?? []);
  const passed = starred.flatMap((other) => exportedNames(modules, other, seen)).filter((name) => name !== "default");
  return [...new Set([...module.exports.keys(), ...passed])].sort();
}

function memberOf(node: Node, parent: Node | undefined): string | undefined {
  if (parent?.type === "TSQualifiedName" && parent.left === node) return parent.right.name;
  if (parent?.type === "JSXMemberExpression" && parent.object === node) return parent.property.name;
  if (parent?.type !== "MemberExpression" || parent.object !== node) return undefined;
  return parent.computed ? constantText(parent.property) : parent.property.name;
}

/**
 * Finds the uses of a module's imports. A namespace that is used whole, or a name that comes from a package through
 * `export *`, has no export to stand for it: it is declared before the code, and the search starts again.
 */
export function findUses(modules: Modules, module: SourceModule, code = module.code, imports = module.imports): Uses {
  const { program } = parseModule(code);
  const parents = new Map<Node, Node | undefined>();
  const identifiers = new Map<number, Node>();
  walk(program, (node, parent) => {
    parents.set(node, parent);
    if (node.type === "Identifier" || node.type === "JSXIdentifier") identifiers.set(node.start, node);
  });
  const [uses, globals, missing] = [[] as Use[], new Set<string>(), new Set<Link>()];
  const taken = new Set([...identifiersIn(program), ...imports.keys()]);
  const links = new Map(imports);
  const standIns = new Map<string, { local: string; declare: () => string }>();
  const edits: Edit[] = [];
  const asValues = new Set<string>();

  const objectOf = (namespace: SourceModule, outer: readonly SourceModule[]): string => {
    const getters = exportedNames(modules, namespace).flatMap((name) => {
      const target = follow(modules, { path: namespace.path, name });
      const key = isIdentifier(name) ? name : JSON.stringify(name);
      if (target?.kind === "namespace" && !outer.includes(target.module))
        return `  ${key}: ${objectOf(target.module, [...outer, target.module])},\n`;
      if (target?.kind !== "declared" || target.module.types.has(target.local)) return [];
      const local = takeName("member", taken);
      links.set(local, { path: namespace.path, name });
      return `  get ${key}() { return ${local}; },\n`;
    });
    return `{\n${getters.join("")}}`;
  };

  for (const { name, start, value } of freeNames(program)) {
    const link = imports.get(name);
    let node = identifiers.get(start);
    if (!link) globals.add(name);
    if (!link || !node) continue;
    const holder = parents.get(node);
    const property = holder?.type === "AssignmentPattern" ? parents.get(holder) : holder;
    const key = property?.type === "Property" && property.shorthand && property.start === start ? name : undefined;
    let [target, spelling] = [follow(modules, link), name];
    for (let parent = parents.get(node); parent && target?.kind === "namespace"; parent = parents.get(node)) {
      const member = memberOf(node, parent);
      const inner = member === undefined ? undefined : follow(modules, { path: target.module.path, name: member });
      if (!inner) break;
      [target, node, spelling] = [inner, parent, `${spelling} ${member}`];
    }
    const end = node.type === "Identifier" ? start + name.length : node.end;
    const role = /^JSX(Opening|Closing)Element$/.test(parents.get(node)?.type ?? "") ? "tag" : value ? "value" : "type";
    if (!target) missing.add(link);
    else if (target.kind === "declared")
      uses.push({ module: target.module, local: target.local, start, end, key, role });
    else {
      let standIn = standIns.get(spelling);
      if (!standIn) {
        const local = takeName(
          toIdentifier(
            target.kind === "namespace" ? `${spelling} all` : spelling,
            role === "tag" || (target.kind === "outside" && /^[A-Z]/.test(spelling)) ? "pascal" : "camel",
            "value",
          ),
          taken,
        );
        const meant = target;
        // What an outside name is, only its uses tell.
        const declare = (): string =>
          meant.kind === "namespace"
            ? `const ${local} = ${objectOf(meant.module, [meant.module])};\n`
            : `import ${asValues.has(local) ? "" : "type "}{ ${renamed(meant.name, local)} } from ${JSON.stringify(meant.specifier)};\n`;
        standIn = { local, declare };
        standIns.set(spelling, standIn);
      }
      if (value) asValues.add(standIn.local);
      edits.push({ start, end, text: key ? `${key}: ${standIn.local}` : standIn.local });
    }
  }
  if (edits.length === 0) return { code, uses, globals, missing: [...missing] };
  const declarations = [...standIns.values()].map(({ declare }) => declare()).join("");
  return findUses(modules, module, `${declarations}\n${applyEdits(code, edits)}`, links);
}
