import { createGoogleGenerativeAI } from "@ai-sdk/google";
import { type Client, keyFrom, type Model, type ModelSettings } from "./model.ts";

export function google(name: string, settings: ModelSettings = {}): Model {
  const title = `google/${name}`;
  const connect = (): Client => {
    const { baseUrl: baseURL, reasoning } = settings;
    const key = keyFrom("GOOGLE_GENERATIVE_AI_API_KEY", title);
    // Thinking cannot be turned off, only down.
    const thinking = reasoning && { thinkingConfig: { thinkingLevel: reasoning === "none" ? "minimal" : reasoning } };
    return {
      key,
      model: createGoogleGenerativeAI({ apiKey: key, ...(baseURL !== undefined && { baseURL }) })(name),
      options: { google: { ...thinking, ...settings.providerOptions } },
    };
  };
  return { title, settings, connect };
}
