import { isIdentifier } from "../../../../../common/base/names.ts";
import { titleOf } from "../../../../../common/base/text.ts";
import { checkModel, stepFault } from "../../../../../common/kinds/llm/checks.ts";
import { llm, type ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { type ProviderName, splitModel } from "../../../../../common/kinds/llm/providers.ts";
import { literal, packetField } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code, joined } from "../../emit/statements.ts";
import { templateCode } from "../../emit/template-code.ts";
import type { RuntimeFile } from "../../names/runtime-files.ts";
import { defineStep } from "../action.ts";
import { findTools, type ToolUse, toolsCode } from "./tools.ts";

const CLIENTS: Readonly<Record<ProviderName, readonly [file: RuntimeFile, name: string]>> = {
  openai: ["models/openai", "openai"],
  anthropic: ["models/anthropic", "anthropic"],
  google: ["models/google", "google"],
  ollama: ["models/compatible", "ollama"],
  "openai-compatible": ["models/compatible", "openaiCompatible"],
};

function modelCode(shape: ModelShape, scope: FileScope): Code {
  const { baseUrl } = shape;
  const model = splitModel(shape.model);
  // The kind's check has reported it.
  if (!model || checkModel(shape).length > 0) return ["undefined as never"];
  return [`${scope.helper(...CLIENTS[model.provider])}(${[model.name, baseUrl ?? []].flat().map(literal).join(", ")})`];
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
