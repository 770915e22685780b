import { type Node, SyntaxKind } from "typescript/ast";
import { type Checker, SymbolFlags, type Type } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import { Guesses } from "./guesses.ts";
import { nodesAround } from "./nodes.ts";
import { SharedSchemas } from "./shared-schemas.ts";
import { NotJson } from "./type-schema.ts";

/** An entry in the `tools` of a step. */
export interface ToolPlace {
  readonly shape: string;
  readonly index: number;
  readonly use: string;
  readonly runsWorkflow: boolean;
}

/** How a model calls a function or a workflow. */
export interface ToolSignature {
  readonly description?: string;
  readonly input: JsonSchema;
  /** Absent if the input is the one argument. */
  readonly parameters?: readonly string[];
  /** The last of them is a rest parameter. */
  readonly spreads?: true;
  /** Why it cannot be a tool. */
  readonly fault?: string;
}

const UNKNOWN: ToolSignature = { input: { type: "object" } };

async function inputOf(checker: Checker, type: Type | undefined, runsWorkflow: boolean): Promise<ToolSignature> {
  const [signature] = (await type?.getCallSignatures()) ?? [];
  if (!signature) return type?.isErrorType() ? UNKNOWN : { ...UNKNOWN, fault: "it is not a function." };
  const parameters = (await signature.getParameters()).slice(0, runsWorkflow ? 1 : undefined);
  const rest = signature.hasRestParameter ? parameters.at(-1) : undefined;
  const types = await Promise.all(
    parameters.map((parameter, index) =>
      parameter === rest ? checker.getTypeOfSymbol(parameter) : checker.getParameterType(signature, index),
    ),
  );
  const schemas = new SharedSchemas(checker);
  try {
    const only = types.length === 1 && types[0] ? await schemas.of(types[0]) : undefined;
    if (only?.type === "object") return { input: schemas.complete(only) };
    if (runsWorkflow) return { ...UNKNOWN, fault: "its packet is not a plain object." };
    return {
      input: schemas.complete(await schemas.objectOf(parameters, types)),
      parameters: parameters.map(({ name }) => name),
      spreads: rest && true,
    };
  } catch (error) {
    if (error instanceof NotJson) return { ...UNKNOWN, fault: error.message };
    throw error;
  }
}

async function signatureAt(checker: Checker, callee: Node, runsWorkflow: boolean): Promise<ToolSignature> {
  const type = await checker.getTypeAtLocation(callee);
  if (runsWorkflow) {
    const execute = (await type.getProperties()).find(({ name }) => name === "Execute");
    return execute ? inputOf(checker, await checker.getTypeOfSymbol(execute), true) : UNKNOWN;
  }
  const named = await checker.getSymbolAtLocation(callee);
  const symbol = named && named.flags & SymbolFlags.Alias ? await checker.getAliasedSymbol(named) : named;
  // Some packages, such as date-fns, write their comments as tags alone.
  const comment =
    (await symbol?.getDocumentationComment(checker)) ||
    (await symbol?.getJsDocTags(checker))?.find(({ name }) => name === "summary" || name === "description")?.text;
  return { ...(await inputOf(checker, type, false)), description: comment?.trim() || undefined };
}

/** The inputs of tools, which are asked of TypeScript in rounds, at their places in the workflow's code, as `CallTypes` does. */
export class ToolTypes extends Guesses<ToolPlace, ToolSignature> {
  constructor() {
    super({
      keyOf: ({ field, shape, path: [index] = [] }) => (field === "tools" ? `${index} ${shape}` : undefined),
      answerAt: (checker, tree, offset, { runsWorkflow }) => {
        const around = nodesAround(tree, offset);
        const callee = around[around.findLastIndex(({ kind }) => kind === SyntaxKind.CallExpression) + 1];
        return callee && signatureAt(checker, callee, runsWorkflow);
      },
    });
  }

  readonly signatureOf = (tool: ToolPlace): ToolSignature =>
    this.guess(`${tool.index} ${tool.shape}`, tool, (last = UNKNOWN) => last);
}
