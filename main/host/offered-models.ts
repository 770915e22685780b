// Asks a provider which models it has.
import * as z from "zod";
import { messageOf, oneLine } from "../../common/base/text.ts";
import { isWebAddress } from "../../common/kinds/llm/checks.ts";
import { type ProviderName, providerOf } from "../../common/kinds/llm/providers.ts";
import type { OfferedModel } from "../../common/protocol/models.ts";

const PATIENCE_MS = 15_000;

interface Listing {
  readonly address?: string;
  readonly addressVariable?: string;
  readonly query?: string;
  headers(key: string): Record<string, string>;
}

const bearer = (key: string): Record<string, string> => ({ authorization: `Bearer ${key}` });

const LISTINGS: Readonly<Record<ProviderName, Listing>> = {
  openai: { address: "https://api.openai.com/v1", addressVariable: "OPENAI_BASE_URL", headers: bearer },
  anthropic: {
    address: "https://api.anthropic.com/v1",
    addressVariable: "ANTHROPIC_BASE_URL",
    query: "?limit=1000",
    headers: (key) => ({ "x-api-key": key, "anthropic-version": "2023-06-01" }),
  },
  google: {
    address: "https://generativelanguage.googleapis.com/v1beta",
    query: "?pageSize=1000",
    headers: (key) => ({ "x-goog-api-key": key }),
  },
  ollama: { address: "http://127.0.0.1:11434/v1", addressVariable: "OLLAMA_BASE_URL", headers: bearer },
  "openai-compatible": { headers: bearer },
};

const words = z.string().nullish();
/** Google's list is `models`, and everyone else's `data`, which Ollama leaves null while it has none. */
const list = z.object({
  data: z.array(z.object({ id: z.string(), display_name: words, shutdown_date: words })).nullish(),
  models: z
    .array(
      z.object({ name: z.string(), displayName: words, supportedGenerationMethods: z.array(z.string()).optional() }),
    )
    .optional(),
});

function modelsIn({ data, models = [] }: z.infer<typeof list>): OfferedModel[] {
  return (
    data?.map(({ id, display_name: title, shutdown_date: end }) => ({
      name: id,
      detail: end ? `shuts down on ${end}` : (title ?? undefined),
    })) ??
    models
      .filter(({ supportedGenerationMethods: methods }) => methods?.includes("generateContent"))
      .map(({ name, displayName }) => ({ name: name.replace(/^models\//, ""), detail: displayName ?? undefined }))
  );
}

/** Throws an error that is worded for the user, and never holds the key. */
export async function offeredModels(
  provider: ProviderName,
  baseUrl: string | undefined,
  env: Readonly<Record<string, string | undefined>>,
): Promise<OfferedModel[]> {
  const { address, addressVariable = "", query = "", headers } = LISTINGS[provider];
  const { needs, keyVariable = "" } = providerOf(provider);
  const base = baseUrl ?? (env[addressVariable]?.trim() || address);
  const key = env[keyVariable]?.trim();
  if (base === undefined || !isWebAddress(base)) throw new Error("Give the server's address first.");
  if (needs === "key" && !key) throw new Error(`Set ${keyVariable} to see the models of ${provider}.`);
  const { origin } = new URL(base);
  const response = await fetch(`${base.replace(/\/+$/, "")}/models${query}`, {
    headers: key ? headers(key) : {},
    // A redirect would take the key along.
    redirect: "manual",
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch((error: unknown) => {
    const reason = messageOf((error instanceof Error && error.cause) || error);
    throw new Error(`Cannot reach ${origin}: ${oneLine(key ? reason.replaceAll(key, "[key]") : reason)}`);
  });
  const { data } = list.safeParse(await response.json().catch(() => undefined));
  if (!response.ok) throw new Error(`${origin} answered ${response.status} when asked for its models.`);
  if (!data) throw new Error(`${origin} did not answer with a list of models.`);
  return modelsIn(data).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}
