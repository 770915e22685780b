export interface Provider {
  /** The environment variable that holds its key. */
  readonly keyVariable?: string;
  readonly needs?: "key" | "baseUrl";
  /** Shown in the editor. Any name that the provider knows will do. */
  readonly example: string;
}

export const PROVIDERS = {
  openai: { keyVariable: "OPENAI_API_KEY", needs: "key", example: "gpt-5-mini" },
  anthropic: { keyVariable: "ANTHROPIC_API_KEY", needs: "key", example: "claude-haiku-4-5" },
  google: { keyVariable: "GOOGLE_GENERATIVE_AI_API_KEY", needs: "key", example: "gemini-2.5-flash" },
  ollama: { example: "llama3.2" },
  "openai-compatible": { keyVariable: "OPENAI_COMPATIBLE_API_KEY", needs: "baseUrl", example: "my-model" },
} as const satisfies Record<string, Provider>;

export type ProviderName = keyof typeof PROVIDERS;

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
