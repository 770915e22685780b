import type { Diagnostic } from "../../base/diagnostic.ts";
import { nearestName } from "../../base/names.ts";
import { listOf, oneLine, titleOf } from "../../base/text.ts";
import type { BaseShape } from "../fields.ts";
import { LOCAL_MODEL, PROVIDERS, providerOf, splitModel, successorOf } from "./providers.ts";
import { type ModelSettings, modelChain, type NamedModels } from "./settings.ts";

/** Node and browsers both have it, but the types of neither are in view here. */
declare const URL: {
  new (text: string): { readonly username: string; readonly password: string };
  canParse(text: string): boolean;
};

export function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

export function stepFault(shape: BaseShape, code: string, problem: string, help?: string): Diagnostic {
  return { code, severity: "error", message: `Step "${titleOf(shape)}" ${problem}`, shape: shape.id, help };
}

export function stepWarning(shape: BaseShape, code: string, problem: string, help?: string): Diagnostic {
  return { ...stepFault(shape, code, problem, help), severity: "warning" };
}

export function checkPrompt(shape: BaseShape): Diagnostic[] {
  const help = "Write it as the shape's code, with {{packet.field}} for the packet's values.";
  return shape.code?.trim() ? [] : [stepFault(shape, "bad-template", "has no prompt.", help)];
}

function choiceFault({ model: title, baseUrl }: ModelSettings, names: readonly string[]): [string, string] | undefined {
  const model = splitModel(title);
  if (!model) {
    const nearest = nearestName(title ?? "", names);
    return [
      title === undefined
        ? "does not say which model to ask."
        : `has the model "${oneLine(title)}", which is not provider/name${names.length > 0 ? " or a name in `models`" : ""}.`,
      nearest && title
        ? `Did you mean "${nearest}"?`
        : `Set \`model\` to one such as ${LOCAL_MODEL}. The providers are ${listOf(Object.keys(PROVIDERS))}.`,
    ];
  }
  if (baseUrl === undefined ? providerOf(model.provider).needs === "baseUrl" : !isWebAddress(baseUrl))
    return ["needs a web address as its `baseUrl`.", "For example, http://127.0.0.1:8080/v1."];
  const address = baseUrl === undefined ? undefined : new URL(baseUrl);
  if (address?.username || address?.password)
    return [
      "has a password in its `baseUrl`.",
      "A diagram holds no secrets. Put the key in the environment, or in a .env file.",
    ];
  return undefined;
}

/** What is wrong with a step's model or its fallbacks. */
export function checkModels(shape: BaseShape & ModelSettings, models: NamedModels = {}): Diagnostic[] {
  return modelChain(shape, models).flatMap(({ name, settings }, index): Diagnostic[] => {
    const subject =
      name !== undefined ? `asks "${oneLine(name)}" of \`models\`, which ` : index > 0 ? "has a fallback that " : "";
    const warn = (code: string, problem: string, help?: string): Diagnostic[] => [
      stepWarning(shape, code, subject + problem, help),
    ];
    // An entry of `models` cannot stand for another.
    const [problem, help] = choiceFault(settings, name === undefined ? Object.keys(models) : []) ?? [];
    if (problem) return [stepFault(shape, "bad-model", subject + problem, help)];
    const model = splitModel(settings.model);
    if (settings.api !== undefined && model?.provider !== "openai")
      return warn("ignored-field", "has `api`, which has no effect unless the provider is openai.");
    const successor = model && settings.baseUrl === undefined && successorOf(model.provider, model.name);
    return successor
      ? warn(
          "retired-model",
          `has the model ${settings.model}, which is past its announced shutdown.`,
          `Its successor is ${successor}.`,
        )
      : [];
  });
}
