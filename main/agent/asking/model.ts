import { type ProviderName, providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import type { ChangeRequest } from "../../../common/protocol/asking.ts";
import { anthropic } from "../../../runtime/models/anthropic.ts";
import { ollama, openaiCompatible } from "../../../runtime/models/compatible.ts";
import { google } from "../../../runtime/models/google.ts";
import type { Client, Model } from "../../../runtime/models/model.ts";
import { openai } from "../../../runtime/models/openai.ts";
import { readEnvFile } from "../../workspace/env-file.ts";

const MODELS: Readonly<Record<ProviderName, (name: string, settings: { baseUrl?: string }) => Model>> = {
  openai,
  anthropic,
  google,
  ollama,
  "openai-compatible": (name, { baseUrl }) => {
    if (baseUrl === undefined) throw new Error("An openai-compatible model needs its server's address.");
    return openaiCompatible(name, { baseUrl });
  },
};

/**
 * The model that the user chose. The folder's `.env` may give its key but never its address, since that file may be
 * someone else's, and would then be sent the user's own key.
 */
export function chosenModel({ model: title, baseUrl }: ChangeRequest, folder: string): Model {
  const parts = splitModel(title);
  if (!parts) throw new Error(`"${title}" is not a model. Write it as provider/name.`);
  if (baseUrl !== undefined && !/^https?:\/\/./i.test(baseUrl))
    throw new Error(`The model's address must start with http:// or https://, unlike "${baseUrl}".`);
  const model = MODELS[parts.provider](parts.name, { baseUrl });
  const { keyVariable = "" } = providerOf(parts.provider);
  const key = readEnvFile(folder).env[keyVariable];
  if (key === undefined) return model;
  // A provider reads its key while it connects, which is synchronous, so no program that the host starts inherits it.
  const connect = (): Client => {
    process.env[keyVariable] = key;
    try {
      return model.connect();
    } finally {
      delete process.env[keyVariable];
    }
  };
  return { ...model, connect };
}
