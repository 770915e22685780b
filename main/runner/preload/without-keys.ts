import { PROVIDERS, type Provider } from "../../../common/kinds/llm/providers.ts";

/** Shorter values are placeholders for a local server, and would match ordinary text. */
const SHORTEST_KEY = 8;

const keys = Object.values<Provider>(PROVIDERS)
  .map(({ keyVariable = "" }) => process.env[keyVariable]?.trim() ?? "")
  .filter((key) => key.length >= SHORTEST_KEY)
  .map((key) => JSON.stringify(key).slice(1, -1));

/** JSON with the providers' keys taken out, should a step have put one in its packet. */
export function withoutKeys(json: string): string {
  return keys.reduce((text, key) => text.replaceAll(key, "[key]"), json);
}
