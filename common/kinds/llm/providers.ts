// The only place in the source that names models. A test holds the samples to it.

export interface Provider {
  /** The environment variable that holds its key. */
  readonly keyVariable?: string;
  readonly needs?: "key" | "baseUrl";
  /** Shown in the editor. Any name that the provider knows will do. */
  readonly example: string;
  /** Models that are past their announced shutdown, each with the successor that the provider names. */
  readonly retired?: Readonly<Record<string, string>>;
}

export const PROVIDERS = {
  openai: {
    keyVariable: "OPENAI_API_KEY",
    needs: "key",
    example: "gpt-6.1-terra",
    retired: { "gpt-5": "gpt-6.1-sol", "gpt-5-mini": "gpt-6.1-terra", "gpt-5-nano": "gpt-6-luna" },
  },
  anthropic: { keyVariable: "ANTHROPIC_API_KEY", needs: "key", example: "claude-haiku-4-5" },
  google: {
    keyVariable: "GOOGLE_GENERATIVE_AI_API_KEY",
    needs: "key",
    example: "gemini-3.8-flash",
    retired: { "gemini-2.5-flash": "gemini-3.5-flash-lite", "gemini-2.5-pro": "gemini-3.8-flash" },
  },
  ollama: { example: "llama3.2" },
  "openai-compatible": { keyVariable: "OPENAI_COMPATIBLE_API_KEY", needs: "baseUrl", example: "my-model" },
} as const satisfies Record<string, Provider>;

export type ProviderName = keyof typeof PROVIDERS;

/** It needs no key. */
export const LOCAL_MODEL = `ollama/${PROVIDERS.ollama.example}`;

export function successorOf(provider: ProviderName, name: string): string | undefined {
  const { retired = {} } = providerOf(provider);
  return Object.hasOwn(retired, name) ? `${provider}/${retired[name]}` : undefined;
}

export function providerOf(name: ProviderName): Provider {
  return PROVIDERS[name];
}

/** `provider/name` as its two parts, if it is that. A name may hold further slashes. */
export function splitModel(model = ""): { provider: ProviderName; name: string } | undefined {
  const [, provider = "", name = ""] = /^([^/]+)\/(.+)$/.exec(model.trim()) ?? [];
  return Object.hasOwn(PROVIDERS, provider.toLowerCase())
    ? { provider: provider.toLowerCase() as ProviderName, name }
    : undefined;
}
