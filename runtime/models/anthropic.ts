import { createAnthropic } from "@ai-sdk/anthropic";
import { keyFrom, type Model } from "./model.ts";

export function anthropic(name: string, baseURL?: string): Model {
  const title = `anthropic/${name}`;
  const key = keyFrom("ANTHROPIC_API_KEY", title);
  return { title, key, client: createAnthropic({ apiKey: key, ...(baseURL !== undefined && { baseURL }) })(name) };
}
