import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import type { Model } from "./model.ts";

const SETTINGS = { name: "compatible", includeUsage: true, supportsStructuredOutputs: true };

export function openaiCompatible(name: string, baseURL: string): Model {
  const key = process.env.OPENAI_COMPATIBLE_API_KEY?.trim() || undefined;
  return {
    title: `openai-compatible/${name}`,
    key,
    client: createOpenAICompatible({ ...SETTINGS, baseURL, apiKey: key })(name),
  };
}

export function ollama(name: string, baseURL = process.env.OLLAMA_BASE_URL || "http://127.0.0.1:11434/v1"): Model {
  const advice = `Is Ollama running at ${baseURL}? Start it, and fetch the model with: ollama pull ${name}`;
  return { title: `ollama/${name}`, advice, client: createOpenAICompatible({ ...SETTINGS, baseURL })(name) };
}
