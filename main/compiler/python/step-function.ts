import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { toSnakeCase } from "../../../common/base/names.ts";
import { listOf, titleOf } from "../../../common/base/text.ts";
import { lacksLinkedCode } from "../../../common/diagram/linked-code.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { error } from "../core/problems.ts";
import { placeIn } from "../typescript/names/scopes.ts";
import type { PacketUse } from "../typescript/syntax/packet-use.ts";
import type { PythonFacts, PythonFunction } from "./syntax.ts";
import { childrenOf, type Node, stringOf, subscriptsOf, textOf, walk } from "./tree.ts";

const CHANGING = new Set("append extend insert remove pop clear sort reverse update setdefault".split(" "));

function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The function named like the step's label, else its only public one. */
export function findStepFunction(
  shape: Shape,
  { functions, hasSyntaxError }: PythonFacts,
  packetType: string,
  diagnostics: Diagnostic[],
): PythonFunction | undefined {
  const likeLabel = toSnakeCase(titleOf(shape), "run");
  const candidates = functions.filter(({ name }) => !name.startsWith("_"));
  const found =
    functions.find(({ name }) => toSnakeCase(name, "") === likeLabel) ?? only(candidates) ?? only(functions);
  if (found?.parameters[2]?.isRequired) {
    const message = `Step "${titleOf(shape)}" is called with the packet and a StepContext, but ${found.name} needs more.`;
    diagnostics.push(error("step-function", message, placeIn(shape, found.start, found.name.length)));
  }
  if (found || hasSyntaxError || lacksLinkedCode(shape)) return found;
  const [problem, help] =
    functions.length === 0
      ? ["defines no function", `Add one: def ${likeLabel}(packet: ${packetType}) -> None:`]
      : [
          `defines ${listOf(functions.map(({ name }) => name))}, and it is not clear which to call`,
          `Name one ${likeLabel}, or begin the names of the others with an underscore.`,
        ];
  diagnostics.push(error("step-function", `Step "${titleOf(shape)}" ${problem}.`, { shape: shape.id, help }));
  return undefined;
}

/** Whether its own body, apart from the functions within it, has one of these. */
export function holds({ body }: PythonFunction, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= test(node);
    return node.name !== "FunctionDefinition";
  });
  return found;
}

/** The paths that a function's text reads and writes in its first parameter. */
export function packetUseOf({ parameters: [packet], body }: PythonFunction, code: string): PacketUse {
  const use: PacketUse = { read: [], assigned: [], changed: [] };
  walk(body, (start) => {
    if (start.name !== "VariableName" || textOf(start, code) !== packet?.name) return true;
    let [node, path, isWhole, method] = [start, "packet", true, ""];
    for (let above = node.parent; above?.name === "MemberExpression" && above.from === node.from; above = node.parent) {
      method = textOf(above.getChild("PropertyName"), code);
      const argument = method && above.nextSibling ? childrenOf(above.nextSibling)[1] : subscriptsOf(above)[0];
      const key = ["", "get", "pop", "setdefault"].includes(method) ? stringOf(argument, code) : undefined;
      isWhole &&= key !== undefined;
      if (isWhole) path += `.${key}`;
      node = above;
    }
    const statement = node.parent?.name;
    const isAssigned = statement === "AssignStatement" && ["AssignOp", ","].includes(node.nextSibling?.name ?? "");
    const isUpdated = node.nextSibling?.name === "UpdateOp" || statement === "DeleteStatement";
    if (node !== start && (isAssigned || isUpdated)) (isWhole ? use.assigned : use.changed).push(path);
    if (CHANGING.has(method)) use.changed.push(path);
    if (!isAssigned) use.read.push(path);
    return true;
  });
  return use;
}
