import { createOpenAI } from "@ai-sdk/openai";
import { type LanguageModelMiddleware, wrapLanguageModel } from "ai";
import { type Client, keyFrom, type Model, type ModelSettings, variable } from "./model.ts";

/** OpenAI's own addresses, those of its regions included. Other servers may have only chat completions. */
const OWN_ADDRESS = /^https:\/\/([\w-]+\.)?api\.openai\.com(:443)?(\/|$)/i;

/** Unless it is told otherwise, the Responses API makes a tool's optional parameters required. */
const LENIENT_TOOLS: LanguageModelMiddleware = {
  specificationVersion: "v3",
  transformParams: async ({ params }) => ({
    ...params,
    ...(params.tools && { tools: params.tools.map((tool) => ({ strict: false, ...tool })) }),
  }),
};

export function openai(name: string, settings: ModelSettings = {}): Model {
  const title = `openai/${name}`;
  const connect = (): Client => {
    const key = keyFrom("OPENAI_API_KEY", title);
    const baseURL = settings.baseUrl ?? variable("OPENAI_BASE_URL") ?? "https://api.openai.com/v1";
    const { api = OWN_ADDRESS.test(baseURL) ? "responses" : "chat", reasoning } = settings;
    const provider = createOpenAI({ apiKey: key, baseURL });
    return {
      key,
      model:
        api === "chat"
          ? provider.chat(name)
          : wrapLanguageModel({ model: provider.responses(name), middleware: LENIENT_TOOLS }),
      options: {
        openai: {
          // Strict mode refuses a schema that has an optional field.
          strictJsonSchema: false,
          // Unlike chat completions, this API keeps each conversation by default.
          ...(api === "responses" && { store: false }),
          ...(reasoning && { reasoningEffort: reasoning }),
          ...settings.providerOptions,
        },
      },
    };
  };
  return { title, settings, connect };
}
