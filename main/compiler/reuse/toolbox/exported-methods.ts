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
const COMMONPLACE = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\/events\.d\.ts$/;
/** Each costs several questions to TypeScript, whenever a search begins. */
const MOST_SHAPES = 200;

async function isWorthListing(checker: Checker, { symbol }: Member): Promise<boolean> {
  if (COMMONPLACE.test(symbol.valueDeclaration?.path ?? "")) return false;
  const node = await declarationOf(checker, symbol);
  const flags = node && "modifierFlags" in node ? Number(node.modifierFlags) : 0;
  return !(flags & ModifierFlags.NonPublicAccessibilityModifier);
}

async function methodsOf(checker: Checker, name: string, type: Type): Promise<ToolboxItem[]> {
  const members = await membersOf(checker, type);
  const isListed = await Promise.all(members.map((member) => isWorthListing(checker, member)));
  const listed = members.filter((_, index) => isListed[index]);
  const items = await itemsOf(checker, `${name}.`, listed);
  return items.map((item) => ({ ...item, name: `${name}.${item.name}` }));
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
      ? { path, title: titleOf(module.shape) }
      : [],
  );
  const sections = shared.slice(0, MOST_SHAPES).map(async ({ path, title }): Promise<ToolboxSection[]> => {
    const module = await checker.getSymbolOfSourceFile(join(folder, path));
    const exported = await membersOf(checker, module && (await checker.getTypeOfSymbol(module)));
    const named = exported.filter(({ symbol }) => symbol.name !== "default");
    const items = (await Promise.all(named.map(({ symbol, type }) => methodsOf(checker, symbol.name, type)))).flat();
    return items.length > 0 ? [{ origin: "diagram", title, items }] : [];
  });
  return (await Promise.all(sections)).flat();
}
