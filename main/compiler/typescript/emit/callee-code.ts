import { STANDARD_STEPS } from "../../../../common/kinds/function/standard.ts";
import { calleeText, STANDARD, type Use } from "../../../../common/kinds/function/use.ts";
import type { Quote } from "../names/module.ts";
import type { ArgumentCode } from "./argument-code.ts";
import type { FileScope } from "./scope.ts";
import type { Code } from "./statements.ts";

/** The function that a `use` names, imported if need be. `whole` is its text. */
export function calleeCode(
  whole: string,
  use: Use,
  place: Omit<Quote, "start" | "text">,
  scope: FileScope,
  values: ArgumentCode,
): Code {
  const { module, name, members } = use;
  if (module === undefined) return values.expression([name, ...members].join("."), place);
  const standard = module === STANDARD ? STANDARD_STEPS.get(name) : undefined;
  const [start, end] = [module.length + 1, module.length + 1 + name.length];
  const local = standard
    ? scope.helper(`std/${standard.file}`, name)
    : scope.importModule(module, name, calleeText({ ...use, members: [] }), {
        ...place,
        within: { whole, offset: start },
      });
  const rest = members.length > 0 ? [{ ...place, text: whole.slice(end), within: { whole, offset: end } }] : [];
  return [{ ...place, text: local, isAdded: true }, ...rest];
}
