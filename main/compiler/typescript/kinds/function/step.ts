import { titleOf } from "../../../../../common/base/text.ts";
import { argumentList, expressionsIn, isList, isMap } from "../../../../../common/kinds/arguments.ts";
import { type FunctionShape, functionKind } from "../../../../../common/kinds/function/kind.ts";
import { STANDARD_STEPS } from "../../../../../common/kinds/function/standard.ts";
import { parseUse, STANDARD, type Use } from "../../../../../common/kinds/function/use.ts";
import { ArgumentCode } from "../../emit/argument-code.ts";
import { calleeCode } from "../../emit/callee-code.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code, joined } from "../../emit/statements.ts";
import { defineStep } from "../action.ts";

function argumentsCode(shape: FunctionShape, use: Use, scope: FileScope, values: ArgumentCode): Code[] {
  const given = argumentList(shape.with);
  const list = given.map((value, index) => values.value(value, isList(shape.with) ? [index] : []));
  const position = use.module === STANDARD ? STANDARD_STEPS.get(use.name)?.signalIn : undefined;
  if (position === undefined || list.length === 0) return list;
  const [options, written] = [given[position], list[position] ?? []];
  const signal = `signal: ${scope.local("step")}.signal`;
  while (list.length < position) list.push(["undefined"]);
  if (options === undefined || options === "undefined" || (isMap(options) && Object.keys(options).length === 0))
    list[position] = [`{ ${signal} }`];
  else if (!isMap(options)) list[position] = code`{ ${signal}, ...${written} }`;
  else if (!("signal" in options)) list[position] = written.toSpliced(written.findIndex(Boolean) + 1, 0, ` ${signal},`);
  return list;
}

/** What `std#set` is seen to set in the packet. */
function fieldsSet(shape: FunctionShape, { module, name }: Use): string[] | undefined {
  const [target, fields] = argumentList(shape.with);
  return module === STANDARD && name === "set" && target === "packet" && isMap(fields)
    ? Object.keys(fields)
    : undefined;
}

export const functionStep = defineStep(functionKind, (shape, site) => {
  const use = parseUse(shape.use);
  // The kind's own check reports these.
  if (!use || (use.module === STANDARD && !STANDARD_STEPS.has(use.name))) return undefined;
  return {
    ...site.callResultOf(shape, site.wantsResults),
    sets: fieldsSet(shape, use),
    mayThrowAnything: true,
    readsError: [shape.use ?? "", ...expressionsIn(shape.with)].some((text) => /\bstep\b/.test(text)),
    call(scope): Code {
      const values = new ArgumentCode(shape, scope, site.filledFields());
      const place = { shape: shape.id, field: "use", context: `Step "${titleOf(shape)}"` };
      const callee = calleeCode(shape.use ?? "", use, place, scope, values);
      return code`${callee}(${joined(argumentsCode(shape, use, scope, values), ", ")})`;
    },
  };
});
