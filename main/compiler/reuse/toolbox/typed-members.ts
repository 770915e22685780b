import type { Checker, Type, Symbol as TypeScriptSymbol } from "typescript/async";
import type { ToolboxItem } from "../../../../common/protocol/toolbox.ts";
import { functionItem } from "./items.ts";

export interface Member {
  readonly symbol: TypeScriptSymbol;
  readonly type: Type;
}

export async function membersOf(checker: Checker, type: Type | undefined): Promise<Member[]> {
  const symbols = ((await type?.getProperties()) ?? []).filter(({ name }) => !name.startsWith("_"));
  const types = symbols.length > 0 ? await checker.getTypeOfSymbol(symbols) : [];
  return symbols.flatMap((symbol, index) => (types[index] ? { symbol, type: types[index] } : []));
}

/** The members that can be called. */
export async function itemsOf(checker: Checker, prefix: string, members: readonly Member[]): Promise<ToolboxItem[]> {
  const items = members.map(async ({ symbol, type }) => {
    if ((await type.getCallSignatures()).length === 0) return [];
    // A constant that is only given a function's type, or an alias, has the comment of that function.
    const comment =
      (await symbol.getDocumentationComment(checker)) ||
      (await (await type.getSymbol())?.getDocumentationComment(checker));
    return functionItem(prefix + symbol.name, comment);
  });
  return (await Promise.all(items)).flat();
}
