import { basename, dirname } from "node:path";
import type { Node } from "oxc-parser";
import { components, groupBy, reachable } from "../../../common/base/graph.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { walk } from "../../compiler/typescript/syntax/tree.ts";
import { isWithin, slashed } from "../../platform/paths.ts";
import type { Folder } from "./import-files.ts";
import type { SourceModule } from "./import-module.ts";
import type { Modules, Uses } from "./import-uses.ts";

/** An assembly, or the root program. */
export interface Part {
  /** Absent for the root. */
  readonly label?: string;
  /** Its modules by the label of their folder, each list in evaluation order. */
  readonly folders: ReadonlyMap<string, readonly SourceModule[]>;
  readonly members: readonly SourceModule[];
  /** The parts that it needs an arrow to, each with a module that is the reason. */
  readonly references: Map<Part, SourceModule>;
}

export interface Partition {
  /** The order in which Node would evaluate the files. */
  readonly order: readonly SourceModule[];
  /** In the order in which their first files are evaluated. */
  readonly parts: readonly Part[];
  partOf(module: SourceModule): Part;
  /** Files with statements of their own that the diagram runs at another time than the project did. */
  readonly reordered: readonly SourceModule[];
  /** Files with statements of their own that no file loads, and that the diagram runs. */
  readonly scripts: readonly SourceModule[];
  /** The root program neither does nor exports anything. */
  readonly isIdle: boolean;
}

function isStatement({ type }: Node): boolean {
  return type.endsWith("Statement") && type !== "EmptyStatement";
}

/** Whether evaluating a module could do more than declare names. */
function mayAct({ code }: SourceModule): boolean {
  return parseModule(code).program.body.some((statement) => {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    let acts = isStatement(statement) || (node?.type === "ImportDeclaration" && node.specifiers.length === 0);
    if (node?.type === "VariableDeclaration" || node?.type === "ClassDeclaration") {
      walk(node, ({ type }) => {
        acts ||= ["CallExpression", "NewExpression", "AssignmentExpression", "AwaitExpression"].includes(type);
      });
    }
    return acts;
  });
}

function postOrder<Item>(starts: readonly Item[], successors: (item: Item) => readonly Item[]): Item[] {
  const [seen, order] = [new Set<Item>(), [] as Item[]];
  const stack = starts.toReversed().map((item) => ({ item, entered: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    if (top.entered) order.push(top.item);
    if (seen.has(top.item)) continue;
    seen.add(top.item);
    stack.push({ item: top.item, entered: true });
    for (const item of successors(top.item).toReversed()) stack.push({ item, entered: false });
  }
  return order;
}

/** The project's own entry, or else its only file that does something and that no other loads. */
export function entryOf({ entry }: Folder, modules: Modules): SourceModule | undefined {
  if (entry) return modules.get(entry);
  const loaded = new Set([...modules.values()].flatMap(({ loads }) => loads));
  const [only, second] = [...modules.values()].filter((module) => !loaded.has(module.path) && mayAct(module));
  return second ? undefined : only;
}

/** Decides which files share an assembly, and which arrows the assemblies need. A `face` is alone in the root. */
export function partition(
  folder: Folder,
  modules: Modules,
  uses: ReadonlyMap<SourceModule, Uses>,
  entry?: SourceModule,
  face?: SourceModule,
): Partition {
  const all = [...modules.values()];
  const loads = (module: SourceModule): SourceModule[] => module.loads.flatMap((path) => modules.get(path) ?? []);
  const used = (module: SourceModule): SourceModule[] => uses.get(module)?.uses.map((use) => use.module) ?? [];
  const acting = new Set(all.filter(mayAct));
  const loadedToAct = new Map(
    all.map((module) => [module, [...reachable(loads(module), loads)].filter((other) => acting.has(other))]),
  );
  const needs = (module: SourceModule): SourceModule[] => [...used(module), ...(loadedToAct.get(module) ?? [])];
  const start = face ?? entry;
  const isHome = (module: SourceModule): boolean => module === start || dirname(module.path) === folder.home;
  const loaded = new Set(all.flatMap(loads));
  const entries = all.filter((module) => isHome(module) && !loaded.has(module));
  const order = postOrder([...(start ? [start] : []), ...entries, ...all], loads);

  // Nothing can reference the root, so the top-level files that a folder needs get an assembly.
  const shared = reachable(
    all.filter((module) => (face ? module !== face : !isHome(module))),
    needs,
  );
  const folderOf = (module: SourceModule): string => {
    const path = dirname(module.path);
    if (isHome(module)) return shared.has(module) ? `./${basename(path)}` : "";
    return slashed(isWithin(folder.home, path) ? folder.home : folder.path, path) || `./${basename(path)}`;
  };
  const byFolder = groupBy(order, folderOf);
  const owners = new Map<SourceModule, Part>();
  for (const tied of components(byFolder.keys(), (key) => byFolder.get(key)?.flatMap(needs).map(folderOf) ?? [])) {
    const members = order.filter((module) => tied.includes(folderOf(module)));
    const folders = groupBy(members, (module) => folderOf(module).replace(/^\.\//, ""));
    const [first, ...others] = [...folders.keys()].sort();
    const label = others.length > 2 ? `${first} and ${others.length} more` : [first, ...others].join(" + ");
    const part: Part = { label: label || undefined, folders, members, references: new Map() };
    for (const module of members) owners.set(module, part);
  }
  const partOf = (module: SourceModule): Part => {
    const part = owners.get(module);
    if (!part) throw new Error(`${module.path} is in no part.`);
    return part;
  };
  const parts = [...new Set(order.map(partOf))];
  const referenced = (part: Part): Part[] => parts.filter((other) => part.references.has(other));

  for (const module of order) {
    const { references } = partOf(module);
    for (const target of needs(module).map(partOf))
      if (target !== partOf(module) && !references.has(target)) references.set(target, module);
  }
  // An arrow that only makes an assembly run is not needed where other arrows lead there.
  for (const part of parts) {
    const named = new Set(part.members.flatMap(used).map(partOf));
    const indirect = reachable(referenced(part).flatMap(referenced), referenced);
    for (const target of indirect) if (!named.has(target)) part.references.delete(target);
  }

  const hasStatements = ({ code }: SourceModule): boolean => parseModule(code).program.body.some(isStatement);
  const roots = parts.filter(({ label }) => label === undefined);
  const run = postOrder(roots, referenced).flatMap(({ members }) => members.filter(hasStatements));
  const expected = order.filter((module) => run.includes(module));
  const reordered = run.filter((module, index) => expected[index] !== module);
  const isIdle = !postOrder(roots, referenced).some(({ label, members }) =>
    members.some((module) => acting.has(module) || (!label && (module === face || module.exports.size > 0))),
  );
  return { order, parts, partOf, isIdle, reordered, scripts: run.filter((module) => !loaded.has(module)) };
}
