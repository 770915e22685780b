import { join } from "node:path";
import { ModifierFlags } from "typescript/ast";
import type { Checker, Type } from "typescript/async";
import { titleOf } from "../../../../common/base/text.ts";
import { workflowOf } from "../../../../common/diagram/model.ts";
import { holdsSource } from "../../../../common/kinds/traits.ts";
import type { ToolboxItem, ToolboxSection } from "../../../../common/protocol/toolbox.ts";
import type { Checked } from "../../typescript/check/type-declarations.ts";
import { declarationOf } from "../../typescript/probes/nodes.ts";
import { itemsOf, type Member, membersOf } from "./typed-members.ts";

/** What every list, text or emitter can do would bury the methods that were written for a job. */
const COMMONPLACE = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//;
/** As far as `client.chat.completions.create`. */
const DEEPEST = 3;
/** Each costs several questions to TypeScript, whenever a search begins. */
const [MOST_SHAPES, MOST_MEMBERS] = [200, 2000];

/** An object, the way to it, and the list that its methods go into. */
interface Owner {
  readonly path: string;
  readonly type: Type;
  readonly items: ToolboxItem[];
}

function isObject({ type }: Member): boolean {
  return type.isObjectType() || type.isIntersectionType();
}

async function isWorthListing(checker: Checker, member: Member): Promise<boolean> {
  if (!isObject(member) || COMMONPLACE.test(member.symbol.valueDeclaration?.path ?? "")) return false;
  const node = await declarationOf(checker, member.symbol);
  const flags = node && "modifierFlags" in node ? Number(node.modifierFlags) : 0;
  return !(flags & ModifierFlags.NonPublicAccessibilityModifier);
}

/** Level by level, so that the nearest methods are listed if there are too many. */
async function listMethods(checker: Checker, exported: readonly Owner[]): Promise<void> {
  const owners = exported.map((owner) => ({ ...owner, depth: 1 }));
  const seen = new Set(exported.map(({ type }) => type.id));
  let count = 0;
  for (const { path, type, items, depth } of owners) {
    if (count > MOST_MEMBERS) return;
    const members = await membersOf(checker, type);
    const isListed = await Promise.all(members.map((member) => isWorthListing(checker, member)));
    const listed = members.filter((_, index) => isListed[index]);
    count += 1 + listed.length;
    const methods = await itemsOf(checker, `${path}.`, listed);
    items.push(...methods.map((item) => ({ ...item, name: `${path}.${item.name}` })));
    for (const { symbol, type: inner } of depth < DEEPEST ? listed : []) {
      if (seen.has(inner.id) || methods.some(({ name }) => name === symbol.name)) continue;
      seen.add(inner.id);
      owners.push({ path: `${path}.${symbol.name}`, type: inner, items, depth: depth + 1 });
    }
  }
}

/** The methods of the objects that a diagram's shapes export, such as `db.query`, in a section for each shape. */
export async function exportedMethods({
  project: { checker },
  folder,
  files,
  linked,
}: Checked): Promise<ToolboxSection[]> {
  const shared = files.flatMap(({ path, module }) =>
    module &&
    holdsSource(module.shape) &&
    // What a workflow holds is private to it.
    !workflowOf(linked.plan.diagram, module.shape) &&
    module.facts.exports.some(({ kind }) => kind === "value" || kind === "data")
      ? { path, title: titleOf(module.shape), items: [] as ToolboxItem[] }
      : [],
  );
  const exported = shared.slice(0, MOST_SHAPES).map(async ({ path, items }): Promise<Owner[]> => {
    const module = await checker.getSymbolOfSourceFile(join(folder, path));
    const members = await membersOf(checker, module && (await checker.getTypeOfSymbol(module)));
    return members
      .filter(isObject)
      .flatMap(({ symbol: { name }, type }) => (name === "default" ? [] : { path: name, type, items }));
  });
  await listMethods(checker, (await Promise.all(exported)).flat());
  return shared.flatMap(({ title, items }) => (items.length > 0 ? { origin: "diagram", title, items } : []));
}
