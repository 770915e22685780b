import type { Diagnostic } from "../../base/diagnostic.ts";
import { listOf, oneLine, titleOf } from "../../base/text.ts";
import type { BaseShape } from "../fields.ts";
import { PROVIDERS, providerOf, splitModel } from "./providers.ts";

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

export function checkPrompt(shape: BaseShape): Diagnostic[] {
  const help = "Write it as the shape's code, with {{packet.field}} for the packet's values.";
  return shape.code?.trim() ? [] : [stepFault(shape, "bad-template", "has no prompt.", help)];
}

export function checkModel(shape: BaseShape & { readonly model?: string; readonly baseUrl?: string }): Diagnostic[] {
  const { baseUrl } = shape;
  const model = splitModel(shape.model);
  const refuse = (problem: string, help: string): Diagnostic[] => [stepFault(shape, "bad-model", problem, help)];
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
  return [];
}
