import { isIdentifier } from "../../../../../common/base/names.ts";
import { titleOf } from "../../../../../common/base/text.ts";
import { checkModels, stepFault } from "../../../../../common/kinds/llm/checks.ts";
import { llm, type ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { literal, packetField } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code, joined } from "../../emit/statements.ts";
import { templateCode } from "../../emit/template-code.ts";
import { defineStep, type StepSite } from "../action.ts";
import { modelCode } from "./model-code.ts";
import { checkSchemaSize } from "./schema-size.ts";
import { findTools, type ToolUse, toolsCode } from "./tools.ts";

/** Whether `schema` names a type, and not a zod schema. One that is out of reach is left for the type checker. */
function namesType({ schema = "" }: ModelShape, { scopes, workflow, unit }: StepSite): boolean {
  const [binding] = [...scopes.resolve(schema, workflow.shape, unit), ...scopes.everywhere(schema)];
  return binding?.kind === "type";
}

function schemaCode(shape: ModelShape, text: string, site: StepSite, scope: FileScope): Code {
  if (!isIdentifier(text)) {
    scope.diagnostics.push(stepFault(shape, "bad-name", "must name its `schema`, which a shape exports."));
    return ["undefined as never"];
  }
  const context = `The schema of "${titleOf(shape)}" must be a type or a zod schema`;
  const name = [{ text, field: "schema", shape: shape.id, context }];
  if (!namesType(shape, site)) return name;
  const { schema, fault } = site.answerTypeOf(shape.id);
  const help =
    "An answer holds what JSON can: text, numbers, booleans, lists and plain objects. A zod schema can convert them.";
  if (fault)
    scope.diagnostics.push(stepFault(shape, "bad-schema", `cannot have ${text} as its \`schema\`: ${fault}`, help));
  scope.diagnostics.push(...checkSchemaSize(shape, schema, `the type ${text}`));
  return code`${scope.helper("models/typed", "typeSchema")}<${name}>(${literal(schema)})`;
}

/** The answers that its schema lists, as JSON. */
function resultsOf(shape: ModelShape, site: StepSite): readonly string[] {
  if (namesType(shape, site)) {
    const { schema } = site.answerTypeOf(shape.id);
    const values: unknown[] = Array.isArray(schema.enum) ? schema.enum : schema.type === "boolean" ? [false, true] : [];
    return values.map((value) => JSON.stringify(value));
  }
  const [schema] = site.scopes.resolve(shape.schema ?? "", site.workflow.shape, site.unit);
  return schema ? site.signatureOf(schema, true).results : [];
}

function attachCode(shape: ModelShape, attach: string, site: StepSite, scope: FileScope): Code {
  const what = `The \`attach\` of "${titleOf(shape)}"`;
  const quote = { field: "attach", shape: shape.id, context: `${what} must give paths, data: URLs or bytes` };
  return code`${scope.helper("models/attachments", "attachments")}(${scope.expression(attach, quote, what, site.filledFields())})`;
}

function modelCall(shape: ModelShape, tools: readonly ToolUse[], site: StepSite, scope: FileScope): Code {
  const { id, system, attach, schema, history, historyWindow, summarize, maxSteps } = shape;
  const context = `The history of "${titleOf(shape)}" must be a field of type ChatMessage[]`;
  const listed = toolsCode(shape, tools, scope);
  const fields: Record<string, Code | number | undefined> = {
    model: modelCode(shape, site.unit.models, scope),
    system: system === undefined ? undefined : templateCode(shape, "system", "system prompt", scope, site.filledFields),
    prompt: templateCode(shape, "code", "prompt", scope, site.filledFields),
    attach: attach === undefined ? undefined : attachCode(shape, attach, site, scope),
    budget: [`${scope.local("options")}?.budget`],
    history:
      history === undefined
        ? undefined
        : code`(${packetField(history, { shape: id, field: "history", context })} ??= [])`,
    historyWindow,
    summarize: summarize && history !== undefined ? ["true"] : undefined,
    tools: listed.length > 0 ? code`[\n    ${joined(listed, ",\n    ")},\n  ]` : undefined,
    maxSteps,
  };
  const request = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : code`  ${name}: ${value},\n`,
  );
  const ask =
    schema === undefined
      ? `${scope.helper("models/ask", "askModel")}(`
      : code`${scope.helper("models/structured", "askModelFor")}(${schemaCode(shape, schema, site, scope)}, `;
  return code`${ask}${scope.local("step")}, {\n${request}})`;
}

export const modelStep = defineStep(llm, (shape, site) => {
  const tools = findTools(shape, site);
  site.diagnostics.push(...checkModels(shape, site.unit.models));
  // Only for the editor: a model step's routes need not cover its schema.
  const isAsked = site.wantsResults && site.plan.variant.resultsOf === shape.id;
  return {
    waits: true,
    readsError: true,
    tools: tools.flatMap(({ binding }) => binding ?? []),
    results: isAsked ? resultsOf(shape, site) : [],
    writes: shape.history === undefined ? [] : [shape.history],
    call: (scope) => modelCall(shape, tools, site, scope),
  };
});
