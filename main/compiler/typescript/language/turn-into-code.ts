import { join } from "node:path";
import { isArrowFunction, isCallExpression } from "typescript/ast";
import { toIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { STANDARD } from "../../../../common/kinds/function/use.ts";
import { namesUsedBy } from "../../../../common/kinds/traits.ts";
import { type Checked, siteAt } from "../check/type-declarations.ts";
import { textOf } from "../emit/statements.ts";
import { nodesAround } from "../probes/nodes.ts";
import { typeText } from "../probes/type-text.ts";
import { copiedWords } from "../workflow/route-code.ts";
import { type PlacedStep, placedStep, scratchScope } from "./step-site.ts";

/** The types that the call takes from the code around it, and that a function must therefore spell out. */
async function inferredTypes(
  { step, file }: PlacedStep,
  checked: Checked,
): Promise<{ item?: string; result?: string }> {
  const { checker, program } = checked.project;
  const { id, forEach, into } = step.shape;
  const quote = file.module?.quotes?.findLast(({ shape, field }) => shape === id && field === "use");
  const tree = await program.getSourceFile(join(checked.folder, file.path));
  const around = quote && tree ? nodesAround(tree, file.bodyOffset + quote.start) : [];
  const call = around.findLast(isCallExpression);
  if (!call) return {};
  const site = siteAt(checked, file, call);
  const context = forEach === undefined ? undefined : around.findLast(isArrowFunction)?.parameters[0];
  const item = context && (await checker.getPropertyOfType(await checker.getTypeAtLocation(context), "item"));
  const isGeneric = into !== undefined && (await (await checker.getResolvedSignature(call)).getTarget());
  const type = await checker.getTypeAtLocation(call);
  const awaited = (await checker.getAwaitedType(type)) ?? type;
  const result = isGeneric && !type.isErrorType() ? await typeText(awaited, site) : undefined;
  return {
    item: item && (await typeText(await checker.getTypeOfSymbol(item), site)),
    result: result && (awaited.id === type.id ? result : `Promise<${result}>`),
  };
}

/** The code of an ordinary step that makes the same call as a function step. */
export async function turnIntoCode(id: string, checked: Checked): Promise<string> {
  const { linked, files } = checked;
  const placed = placedStep(id, linked, files);
  const { shape } = placed.step;
  const scope = scratchScope(placed, linked, namesUsedBy(shape));
  const parts = linked.actions.of(placed.step).call(scope, false);
  const [fault] = scope.diagnostics;
  if (fault) throw new Error(fault.message);
  if (!parts.some((part) => typeof part !== "string" && part.field === "use"))
    throw new Error(`Choose the function of "${titleOf(shape)}" first.`);
  const [standard] = scope.helpers;
  const call = standard ? `${STANDARD}.${standard.name}${textOf(parts).slice(standard.local.length)}` : textOf(parts);

  const wanted = toIdentifier(titleOf(shape), "camel", "run");
  // A step is often labelled like the function that it calls, and its own is seen by the whole workflow.
  const inUse = new Set([STANDARD, ...copiedWords(placed.workflow)]);
  const isTaken = (name: string): boolean =>
    inUse.has(name) || name in globalThis || linked.scopes.everywhere(name).length > 0;
  let name = scope.fresh(wanted) === wanted ? wanted : scope.fresh(`${wanted}Step`);
  while (isTaken(name)) name = scope.fresh(`${wanted}Step`);

  const { item, result } = await inferredTypes(placed, checked);
  const context = scope.has("step") ? `, ${scope.local("step")}: StepContext${item ? `<${item}>` : ""}` : "";
  const imports = scope.moduleImports.map((statement) => `${textOf(statement)}\n\n`).join("");
  const head = `export function ${name}(packet: ${scope.packetType}${context})${result ? `: ${result}` : ""}`;
  return `${imports}${head} {\n  return ${call};\n}\n`;
}
