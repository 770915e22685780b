import { isIdentifier, nearestName } from "../../../../../common/base/names.ts";
import { oneLine, splitArguments, titleOf } from "../../../../../common/base/text.ts";
import type { Shape } from "../../../../../common/diagram/model.ts";
import { checkModel, isWebAddress, stepFault } from "../../../../../common/kinds/llm/checks.ts";
import { llm, type ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { type ProviderName, splitModel } from "../../../../../common/kinds/llm/providers.ts";
import { isWorkflow } from "../../../../../common/kinds/traits.ts";
import type { Unit } from "../../../core/plan/types.ts";
import type { WorkflowContext } from "../../emit/context.ts";
import { literal, packetField } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code, joined } from "../../emit/statements.ts";
import { templateCode } from "../../emit/template-code.ts";
import type { RuntimeFile } from "../../names/runtime-files.ts";
import type { Binding } from "../../names/scopes.ts";
import type { ToolSignature } from "../../probes/tool-types.ts";
import { defineStep } from "../action.ts";

const CLIENTS: Readonly<Record<ProviderName, readonly [file: RuntimeFile, name: string]>> = {
  openai: ["models/openai", "openai"],
  anthropic: ["models/anthropic", "anthropic"],
  google: ["models/google", "google"],
  ollama: ["models/compatible", "ollama"],
  "openai-compatible": ["models/compatible", "openaiCompatible"],
};

/** The names that providers allow for a tool. */
const TOOL_NAME = /^[a-zA-Z_][\w-]{0,63}$/;

/** A function or a workflow that a model may call. */
interface ToolUse {
  readonly binding: Binding;
  /** Its position in the step's `tools`. */
  readonly index: number;
  readonly signature: ToolSignature;
}

/** Finds the functions and workflows that a model step names as its tools. */
function findTools(
  shape: ModelShape,
  workflow: Shape,
  unit: Unit,
  { scopes, diagnostics, toolSignatureOf }: WorkflowContext,
): ToolUse[] {
  return (shape.tools ?? []).flatMap((name, index): ToolUse[] => {
    if (typeof name !== "string" || shape.tools?.indexOf(name) !== index) return [];
    const refuse = (problem: string, help?: string, kind = "bad-tool"): [] => {
      diagnostics.push(stepFault(shape, kind, `cannot use "${oneLine(name)}" as a tool: ${problem}`, help));
      return [];
    };
    // One that is out of reach is left for the type checker, whose error offers the arrow.
    const [binding] = [...scopes.resolve(name, workflow, unit), ...scopes.everywhere(name)];
    if (!binding) {
      const nearest = nearestName(
        name,
        scopes.visibleFrom(workflow, unit).map((visible) => visible.name),
      );
      return refuse(
        "nothing has that name.",
        nearest ? `Did you mean "${nearest}"?` : "Name a workflow, or a function that a shape exports.",
        "unknown-tool",
      );
    }
    if (binding.kind === "type") return refuse("it is a type.");
    if (name === "packet") return refuse("that is the packet's name.", "Rename the function.");
    if (!TOOL_NAME.test(name))
      return refuse("providers allow only ASCII letters, digits and _ in a tool's name, 64 at most.");
    const signature = toolSignatureOf(binding);
    if (signature.fault)
      refuse(signature.fault, "A tool takes what JSON can hold: text, numbers, booleans, lists and plain objects.");
    return [{ binding, index, signature }];
  });
}

function modelCode(shape: ModelShape, scope: FileScope): Code {
  const { baseUrl } = shape;
  const model = splitModel(shape.model);
  // The kind's check has reported it.
  if (!model || checkModel(shape).length > 0) return ["undefined as never"];
  return [`${scope.helper(...CLIENTS[model.provider])}(${[model.name, baseUrl ?? []].flat().map(literal).join(", ")})`];
}

function toolsCode(shape: ModelShape, uses: readonly ToolUse[], scope: FileScope): Code[] {
  const own = uses.map(
    ({ binding: { name, shape: home }, index, signature: { description, input, parameters } }): Code => {
      const quote = [{ text: name, field: "tools", shape: shape.id, path: [index] }];
      const tool = literal({
        name,
        description: isWorkflow(home)
          ? `Runs the workflow "${titleOf(home)}" on a packet, and returns the final packet.`
          : description,
        input,
        parameters,
      });
      return isWorkflow(home)
        ? code`${scope.helper("models/tools", "workflowTool")}(${quote}, ${scope.local("options")}, ${tool})`
        : code`${scope.helper("models/tools", "functionTool")}(${quote}, ${tool})`;
    },
  );
  const servers = (shape.tools ?? []).flatMap((tool): Code[] => {
    if (typeof tool === "string") return [];
    const { mcp, ...options } = tool;
    const server = isWebAddress(mcp) ? mcp : splitArguments(mcp);
    if (server.length > 0)
      return [[`${scope.helper("models/mcp", "mcpTools")}(${literal(server)}, ${literal(options)})`]];
    scope.diagnostics.push(stepFault(shape, "bad-tool", "has an MCP server with no command and no address."));
    return [];
  });
  return [...own, ...servers];
}

function schemaCode(shape: ModelShape, text: string, scope: FileScope): Code {
  if (isIdentifier(text))
    return [
      { text, field: "schema", shape: shape.id, context: `The schema of "${titleOf(shape)}" must be a zod schema` },
    ];
  scope.diagnostics.push(stepFault(shape, "bad-name", "must name its `schema`, which a shape exports."));
  return ["undefined as never"];
}

function modelCall(shape: ModelShape, tools: readonly ToolUse[], scope: FileScope): Code {
  const { id, system, temperature, maxTokens, schema, history, historyWindow, maxSteps } = shape;
  const context = `The history of "${titleOf(shape)}" must be a field of type ChatMessage[]`;
  const listed = toolsCode(shape, tools, scope);
  const fields: Record<string, Code | number | undefined> = {
    model: modelCode(shape, scope),
    system: system === undefined ? undefined : templateCode(shape, "system", "system prompt", scope),
    prompt: templateCode(shape, "code", "prompt", scope),
    temperature,
    maxTokens,
    history:
      history === undefined
        ? undefined
        : code`(${packetField(history, { shape: id, field: "history", context })} ??= [])`,
    historyWindow,
    tools: listed.length > 0 ? code`[\n    ${joined(listed, ",\n    ")},\n  ]` : undefined,
    maxSteps,
  };
  const request = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : code`  ${name}: ${value},\n`,
  );
  const ask =
    schema === undefined
      ? `${scope.helper("models/ask", "askModel")}(`
      : code`${scope.helper("models/structured", "askModelFor")}(${schemaCode(shape, schema, scope)}, `;
  return code`${ask}${scope.local("step")}, {\n${request}})`;
}

export const modelStep = defineStep(llm, (shape, site) => {
  const tools = findTools(shape, site.workflow.shape, site.unit, site);
  // Only for the editor: a model step's routes need not cover its schema.
  const isAsked = site.wantsResults && site.plan.variant.resultsOf === shape.id;
  const [schema] = isAsked ? site.scopes.resolve(shape.schema ?? "", site.workflow.shape, site.unit) : [];
  return {
    waits: true,
    readsError: true,
    tools: tools.map(({ binding }) => binding),
    results: schema ? site.signatureOf(schema, true).results : [],
    writes: shape.history === undefined ? [] : [shape.history],
    call: (scope) => modelCall(shape, tools, scope),
  };
});
