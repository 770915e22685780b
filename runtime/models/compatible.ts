import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import { type Client, type Model, type ModelSettings, variable } from "./model.ts";

const SETTINGS = { name: "compatible", includeUsage: true, supportsStructuredOutputs: true };

function clientOf(name: string, baseURL: string, settings: ModelSettings, key?: string): Client {
  const { reasoning, providerOptions } = settings;
  return {
    key,
    model: createOpenAICompatible({ ...SETTINGS, baseURL, ...(key && { apiKey: key }) })(name),
    options: {
      compatible: { strictJsonSchema: false, ...(reasoning && { reasoningEffort: reasoning }), ...providerOptions },
    },
    formatHidesTools: true,
  };
}

export function openaiCompatible(name: string, settings: ModelSettings & { readonly baseUrl: string }): Model {
  const connect = (): Client => clientOf(name, settings.baseUrl, settings, variable("OPENAI_COMPATIBLE_API_KEY"));
  return { title: `openai-compatible/${name}`, settings, connect };
}

export function ollama(name: string, settings: ModelSettings = {}): Model {
  const baseURL = settings.baseUrl ?? variable("OLLAMA_BASE_URL") ?? "http://127.0.0.1:11434/v1";
  const advice = `Is Ollama running at ${baseURL}? Start it, and fetch the model with: ollama pull ${name}`;
  return { title: `ollama/${name}`, settings, connect: () => ({ ...clientOf(name, baseURL, settings), advice }) };
}
