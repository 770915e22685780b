import { checkModels } from "../../../../../common/kinds/llm/checks.ts";
import type { ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { type ProviderName, splitModel } from "../../../../../common/kinds/llm/providers.ts";
import { type ModelChoice, modelChain, type NamedModels } from "../../../../../common/kinds/llm/settings.ts";
import { literal } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import type { Code } from "../../emit/statements.ts";
import type { RuntimeFile } from "../../names/runtime-files.ts";

const CLIENTS: Readonly<Record<ProviderName, readonly [file: RuntimeFile, name: string]>> = {
  openai: ["models/openai", "openai"],
  anthropic: ["models/anthropic", "anthropic"],
  google: ["models/google", "google"],
  ollama: ["models/compatible", "ollama"],
  "openai-compatible": ["models/compatible", "openaiCompatible"],
};

function chainCode([first, ...rest]: readonly ModelChoice[], scope: FileScope): string {
  const { model: title, ...settings } = first?.settings ?? {};
  const model = splitModel(title);
  if (!model) return "undefined as never";
  // An `api` that has no effect has been reported.
  const fields = Object.entries(settings)
    .filter(([name]) => name !== "api" || model.provider === "openai")
    .map(([name, value]) => `${name}: ${literal(value)}`);
  if (rest.length > 0) fields.push(`fallback: ${chainCode(rest, scope)}`);
  const more = fields.length > 0 ? `, { ${fields.join(", ")} }` : "";
  return `${scope.helper(...CLIENTS[model.provider])}(${literal(model.name)}${more})`;
}

/** A step's model, with its settings and its fallbacks. Its faults have been reported. */
export function modelCode(shape: ModelShape, models: NamedModels | undefined, scope: FileScope): Code {
  const isFaulty = checkModels(shape, models).some(({ severity }) => severity === "error");
  return [chainCode(isFaulty ? [] : modelChain(shape, models), scope)];
}
