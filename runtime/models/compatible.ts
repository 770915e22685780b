import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import { type Model, variable } from "./model.ts";

const SETTINGS = { name: "compatible", includeUsage: true, supportsStructuredOutputs: true };

export function openaiCompatible(name: string, baseURL: string): Model {
  const key = variable("OPENAI_COMPATIBLE_API_KEY");
  return {
    title: `openai-compatible/${name}`,
    key,
    client: createOpenAICompatible({ ...SETTINGS, baseURL, ...(key && { apiKey: key }) })(name),
  };
}

export function ollama(name: string, baseURL = variable("OLLAMA_BASE_URL") ?? "http://127.0.0.1:11434/v1"): Model {
  const advice = `Is Ollama running at ${baseURL}? Start it, and fetch the model with: ollama pull ${name}`;
  return { title: `ollama/${name}`, advice, client: createOpenAICompatible({ ...SETTINGS, baseURL })(name) };
}
