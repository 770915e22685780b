import { join } from "node:path";
import { type CallExpression, isCallExpression, isParameterDeclaration, type Node } from "typescript/ast";
import { type Checker, ElementFlags, type Project, type Signature, type Type } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import { isPropertyName } from "../../../../common/base/names.ts";
import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import { type Diagram, type Shape, workflowOf } from "../../../../common/diagram/model.ts";
import { type Arguments, leadingPath } from "../../../../common/kinds/arguments.ts";
import { PRESETS } from "../../../../common/kinds/toolbox.ts";
import { ownField, workflowRunBy } from "../../../../common/kinds/traits.ts";
import type { CallForm, Parameter, ValueAtHand } from "../../../../common/protocol/toolbox.ts";
import type { SourceFile } from "../names/source-file.ts";
import { summaryOf } from "./doc-comments.ts";
import { declarationOf, nodesAround } from "./nodes.ts";
import { TypeSchemas } from "./type-schema.ts";

const [AT_HAND, SETTLED] = ["FormValuesProbe", "FormTypesProbe"];
/** The levels of nested fields that a form offers. What lies deeper takes an expression. */
const DEEPEST = 3;
const MOST_OVERLOADS = 16;
const MOST_ALTERNATIVES = 64;

/**
 * A step may be unconnected, or its arguments half typed. So the question is put about a diagram with two more
 * workflows in the step's place, each with one call of the same function. One is passed all that is at hand. The other
 * is passed the step's first argument, which settles the types of a generic function.
 */
export function withFormProbe(diagram: Diagram, step: Shape): Diagram {
  const [workflow, called, forEach] = [workflowOf(diagram, step), workflowRunBy(step), ownField(step, "forEach")];
  const packet = workflow ? packetTypeOf(workflow) : "object";
  const use = called === undefined ? ownField(step, "use") : `${called}.Execute`;
  const shapes = new Map(diagram.shapes);
  const add = (name: string, given: Arguments): void => {
    const flow = { ...PRESETS.workflow, id: `\0${name}`, label: `${name}Workflow`, in: step.in, packet };
    const call = { ...PRESETS.function, id: `${flow.id}-step`, in: flow.id, start: true, use, with: given, forEach };
    shapes.set(flow.id, flow).set(call.id, call);
  };
  add(AT_HAND, forEach === undefined ? ["packet"] : ["packet", "step.item", "step.index"]);
  const first = leadingPath(ownField(step, "with"));
  if (first !== undefined) add(SETTLED, [first]);
  return { settings: diagram.settings, connectors: diagram.connectors, shapes };
}

/** A choice among hundreds of objects, one for each route of an API, takes seconds to read and makes no usable form. */
class FormSchemas extends TypeSchemas {
  override async of(type: Type, above?: readonly Type[]): Promise<JsonSchema> {
    const members = type.isUnionType() ? await type.getTypes() : [];
    const objects = members.filter((member) => member.isObjectType() || member.isIntersectionType());
    return objects.length > MOST_ALTERNATIVES ? {} : super.of(type, above);
  }
}

async function schemaOf(checker: Checker, type: Type, deepest = DEEPEST): Promise<JsonSchema> {
  const schema = await new FormSchemas(checker, (tsType) => ({ tsType }), deepest).of(type);
  const shortened = (key: string, value: unknown): unknown =>
    key === "description" && typeof value === "string" ? summaryOf(value) : value;
  return JSON.parse(JSON.stringify(schema, shortened));
}

export async function parametersOf(checker: Checker, signature: Signature, deepest = DEEPEST): Promise<Parameter[]> {
  const symbols = await signature.getParameters();
  const parameters = symbols.map(async (symbol, index): Promise<Parameter[]> => {
    const description = summaryOf(await symbol.getDocumentationComment(checker));
    const at = async (offset: number, name: string, isOptional: boolean, isRest: boolean): Promise<Parameter> => {
      const type = await checker.getParameterType(signature, index + offset);
      const written = (await checker.typeToString(type)).replace(/ \| undefined$/, "");
      return { name, description, isOptional, isRest, type: written, schema: await schemaOf(checker, type, deepest) };
    };
    // A parameter that is taken apart has no name of its own.
    const name = /^__\d+$/.test(symbol.name) ? "options" : symbol.name;
    if (!signature.hasRestParameter || index < symbols.length - 1) {
      const node = await declarationOf(checker, symbol);
      const isOptional = node && isParameterDeclaration(node) && (await checker.isOptionalParameter(node));
      return [await at(0, name, isOptional === true, false)];
    }
    const list = await checker.getTypeOfSymbol(symbol);
    if (!list.isTupleType()) return [await at(0, name, true, true)];
    const { elementFlags, fixedLength } = await list.getTarget();
    return Promise.all(
      elementFlags
        .slice(0, fixedLength + 1)
        .map((flags, offset) =>
          at(offset, `${name} ${offset + 1}`, !(flags & ElementFlags.Required), offset === fixedLength),
        ),
    );
  });
  return (await Promise.all(parameters)).flat();
}

/** A type that the first argument has settled is of use if it lists fields or choices, as `keyof T` does. */
function offersMore(parameter: Parameter | undefined): Parameter | undefined {
  return /"properties":\{"|"enum":/.test(JSON.stringify(parameter?.schema ?? {})) ? parameter : undefined;
}

function valuesIn(expression: string, schema: JsonSchema, isOptional = false): ValueAtHand[] {
  const required = Array.isArray(schema.required) ? schema.required : [];
  const isRoot = !expression.includes(".");
  const fields = Object.entries<JsonSchema>({ ...(schema.properties as Record<string, JsonSchema> | undefined) });
  const inner = fields.flatMap(([name, field]) => {
    const access = isPropertyName(name) ? `.${name}` : `${isOptional ? "." : ""}[${JSON.stringify(name)}]`;
    // The compiler knows which fields of the packet earlier steps have filled.
    return valuesIn(expression + (isOptional ? "?" : "") + access, field, !isRoot && !required.includes(name));
  });
  return isRoot ? [...inner, { expression, schema }] : [{ expression, schema }, ...inner];
}

/** Reads the calls that `withFormProbe` added. The files are in `folder`. */
export async function readCallForm({
  project: { checker, program },
  folder,
  files,
}: {
  readonly project: Project;
  readonly folder: string;
  readonly files: readonly SourceFile[];
}): Promise<CallForm | null> {
  const callIn = async (name: string): Promise<CallExpression | undefined> => {
    const file = files.find(({ module }) => module?.shape.id === `\0${name}`);
    const quote = file?.module?.quotes?.findLast(({ field }) => field === "use");
    const tree = file && (await program.getSourceFile(join(folder, file.path)));
    return tree && quote && nodesAround(tree, file.bodyOffset + quote.start).findLast(isCallExpression);
  };
  const call = await callIn(AT_HAND);
  if (!call) return null;
  const callee = await checker.getTypeAtLocation(call.expression);
  const signatures = (await callee.getCallSignatures()).slice(0, MOST_OVERLOADS);
  if (signatures.length === 0) return null;
  const commented = [await callee.getSymbol(), await checker.getSymbolAtLocation(call.expression)];
  const comments = await Promise.all(commented.map((symbol) => symbol?.getDocumentationComment(checker)));
  const valuesOf = async (node: Node | undefined, expression: string): Promise<ValueAtHand[]> =>
    node ? valuesIn(expression, await schemaOf(checker, await checker.getTypeAtLocation(node))) : [];
  const [packet, item, index] = call.arguments;
  // A standard step's signal is passed as one more argument.
  const perItem = index && (await checker.typeToString(await checker.getTypeAtLocation(index))) === "number";
  const overloads = await Promise.all(signatures.map((signature) => parametersOf(checker, signature)));
  const generic = signatures.length === 1 && signatures[0]?.typeParameters?.length ? await callIn(SETTLED) : undefined;
  const settled = generic ? await parametersOf(checker, await checker.getResolvedSignature(generic)) : [];
  return {
    description: summaryOf(comments.find(Boolean) ?? ""),
    overloads: overloads.map((list) => list.map((declared, at) => (at > 0 && offersMore(settled[at])) || declared)),
    values: [
      ...(perItem ? [...(await valuesOf(item, "step.item")), ...(await valuesOf(index, "step.index"))] : []),
      ...(await valuesOf(packet, "packet")),
    ],
  };
}
