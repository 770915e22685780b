import { createGoogleGenerativeAI } from "@ai-sdk/google";
import { keyFrom, type Model } from "./model.ts";

export function google(name: string, baseURL?: string): Model {
  const title = `google/${name}`;
  const key = keyFrom("GOOGLE_GENERATIVE_AI_API_KEY", title);
  return {
    title,
    key,
    client: createGoogleGenerativeAI({ apiKey: key, ...(baseURL !== undefined && { baseURL }) })(name),
  };
}
