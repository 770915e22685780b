import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isIdentifier, nearestName } from "../../../../common/base/names.ts";
import { listOf, oneLine, splitArguments, titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { PROVIDERS, type ProviderName, providerOf, splitModel } from "../../../../common/kinds/llm/providers.ts";
import type { Unit } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import type { RuntimeFile } from "../names/runtime-files.ts";
import type { Binding } from "../names/scopes.ts";
import type { ToolSignature } from "../probes/tool-types.ts";
import type { WorkflowContext } from "./context.ts";
import { literal, packetField } from "./fields.ts";
import type { FileScope } from "./scope.ts";
import { type Code, code, joined } from "./statements.ts";
import { templateCode } from "./template-code.ts";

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
export interface ToolUse {
  readonly binding: Binding;
  /** Its position in the step's `tools`. */
  readonly index: number;
  readonly signature: ToolSignature;
}

function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function fault(shape: Shape, kind: string, problem: string, help?: string): Diagnostic {
  return error(kind, `Step "${titleOf(shape)}" ${problem}`, { shape: shape.id, help });
}

/** Finds the functions and workflows that a model step names as its tools. */
export function findTools(
  shape: Shape,
  workflow: Shape,
  unit: Unit,
  { scopes, diagnostics, toolSignatureOf }: WorkflowContext,
): ToolUse[] {
  return (shape.tools ?? []).flatMap((name, index): ToolUse[] => {
    if (typeof name !== "string" || shape.tools?.indexOf(name) !== index) return [];
    const refuse = (problem: string, help?: string, kind = "bad-tool"): [] => {
      diagnostics.push(fault(shape, kind, `cannot use "${oneLine(name)}" as a tool: ${problem}`, help));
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

function modelCode(shape: Shape, scope: FileScope): Code {
  const { baseUrl } = shape;
  const model = splitModel(shape.model);
  const refuse = (problem: string, help: string): Code => {
    scope.diagnostics.push(fault(shape, "bad-model", problem, help));
    return ["undefined as never"];
  };
  if (!model)
    return refuse(
      shape.model === undefined
        ? "does not say which model to ask."
        : `has the model "${oneLine(shape.model)}", which is not provider/name.`,
      `Set \`model\` to one such as ollama/llama3.2. The providers are ${listOf(Object.keys(PROVIDERS))}.`,
    );
  if (baseUrl === undefined ? providerOf(model.provider).needs === "baseUrl" : !isWebAddress(baseUrl))
    return refuse("needs a web address as its `baseUrl`.", "For example, http://127.0.0.1:8080/v1.");
  const address = baseUrl === undefined ? undefined : new URL(baseUrl);
  if (address?.username || address?.password)
    return refuse(
      "has a password in its `baseUrl`.",
      "A diagram holds no secrets. Put the key in the environment, or in a .env file.",
    );
  return [`${scope.helper(...CLIENTS[model.provider])}(${[model.name, baseUrl ?? []].flat().map(literal).join(", ")})`];
}

function toolsCode(shape: Shape, uses: readonly ToolUse[], scope: FileScope): Code[] {
  const own = uses.map(
    ({ binding: { name, shape: home }, index, signature: { description, input, parameters } }): Code => {
      const quote = [{ text: name, field: "tools", shape: shape.id, index }];
      const tool = literal({
        name,
        description:
          home.kind === "workflow"
            ? `Runs the workflow "${titleOf(home)}" on a packet, and returns the final packet.`
            : description,
        input,
        parameters,
      });
      return home.kind === "workflow"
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
    scope.diagnostics.push(fault(shape, "bad-tool", "has an MCP server with no command and no address."));
    return [];
  });
  return [...own, ...servers];
}

function schemaCode(shape: Shape, text: string, scope: FileScope): Code {
  if (isIdentifier(text))
    return [
      { text, field: "schema", shape: shape.id, context: `The schema of "${titleOf(shape)}" must be a zod schema` },
    ];
  scope.diagnostics.push(fault(shape, "bad-name", "must name its `schema`, which a shape exports."));
  return ["undefined as never"];
}

export function modelCall(shape: Shape, tools: readonly ToolUse[], scope: FileScope): Code {
  const { id, system, temperature, maxTokens, schema, history, historyWindow, maxSteps } = shape;
  if (!shape.code?.trim())
    scope.diagnostics.push(
      fault(
        shape,
        "bad-template",
        "has no prompt.",
        "Write it as the shape's code, with {{packet.field}} for the packet's values.",
      ),
    );
  const context = `The history of "${titleOf(shape)}" must be a field of type ChatMessage[]`;
  const listed = toolsCode(shape, tools, scope);
  const fields: Record<string, Code | number | undefined> = {
    model: modelCode(shape, scope),
    system: system === undefined ? undefined : templateCode(shape, "system", scope),
    prompt: templateCode(shape, "code", scope),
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

export function approvalCall(shape: Shape, scope: FileScope): Code {
  const message = shape.code?.trim() ? templateCode(shape, "code", scope) : literal(titleOf(shape));
  return code`${scope.helper("approval", "askApproval")}(${scope.local("options")}, {\n  step: ${literal(titleOf(shape))},\n  message: ${message},\n  signal: ${scope.local("step")}.signal,\n})`;
}
