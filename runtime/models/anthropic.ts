import { createAnthropic } from "@ai-sdk/anthropic";
import { type Client, keyFrom, type Model, type ModelSettings, type ProviderOptions } from "./model.ts";

/** The models up to 4.5 think within a number of tokens, and later ones by a level of effort. */
const THINKS_BY_TOKENS = /^claude-(3|[a-z]+-4(-[0-5])?(-\d{8})?$)/;
const THINKING_TOKENS = { low: 1024, medium: 4096, high: 16_384 };

function thinkingOf(name: string, { reasoning }: ModelSettings): ProviderOptions {
  if (reasoning === undefined) return {};
  if (reasoning === "none") return { thinking: { type: "disabled" } };
  return THINKS_BY_TOKENS.test(name)
    ? { thinking: { type: "enabled", budgetTokens: THINKING_TOKENS[reasoning] } }
    : { thinking: { type: "adaptive" }, effort: reasoning };
}

export function anthropic(name: string, settings: ModelSettings = {}): Model {
  const title = `anthropic/${name}`;
  const connect = (): Client => {
    const [key, baseURL] = [keyFrom("ANTHROPIC_API_KEY", title), settings.baseUrl];
    return {
      key,
      model: createAnthropic({ apiKey: key, ...(baseURL !== undefined && { baseURL }) })(name),
      options: { anthropic: { ...thinkingOf(name, settings), ...settings.providerOptions } },
    };
  };
  return { title, settings, connect };
}
