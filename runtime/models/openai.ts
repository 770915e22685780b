import { createOpenAI } from "@ai-sdk/openai";
import { keyFrom, type Model } from "./model.ts";

export function openai(name: string, baseURL?: string): Model {
  const title = `openai/${name}`;
  const key = keyFrom("OPENAI_API_KEY", title);
  return { title, key, client: createOpenAI({ apiKey: key, ...(baseURL !== undefined && { baseURL }) }).chat(name) };
}
