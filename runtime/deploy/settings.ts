// The options of `shapewright serve`, as variables of the environment.
import type { Environment } from "../otlp.ts";
import type { ServiceOptions } from "../service/types.ts";

/** Throws an error that names the variable. */
export function numberIn(env: Environment, name: string, least: number, most: number): number | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(`${name} is ${JSON.stringify(text)}. It must be a whole number from ${least} to ${most}.`);
}

export function isOn(env: Environment, name: string): boolean {
  // In a Worker, a variable may be a number or a flag.
  return /^(1|true)$/i.test(String(env[name]).trim());
}

export function optionsIn(given: Environment): ServiceOptions {
  const own = Object.entries(given).filter(([name]) => name.startsWith("SHAPEWRIGHT_"));
  const env = Object.fromEntries(own.map(([name, value]) => [name, String(value ?? "")]));
  return {
    token: env.SHAPEWRIGHT_TOKEN?.trim(),
    validate: isOn(env, "SHAPEWRIGHT_VALIDATE"),
    maxBody: numberIn(env, "SHAPEWRIGHT_MAX_BODY", 1, 2 ** 28),
    maxRuns: numberIn(env, "SHAPEWRIGHT_MAX_RUNS", 1, 10 ** 6),
    maxQueue: numberIn(env, "SHAPEWRIGHT_MAX_QUEUE", 0, 10 ** 6),
    keepRuns: numberIn(env, "SHAPEWRIGHT_KEEP_RUNS", 0, 10 ** 6),
  };
}

export const HISTORY_SIZE = {
  usual: 100 * 1024 ** 2,
  rule: "It must be a size such as 500MB or 2GB, and 64KB at least.",
};

/** In bytes, or nothing if it breaks the rule. */
export function historySizeOf(text: string): number | undefined {
  const [, count, unit = ""] = /^(\d{1,13}) ?(?:([KMG])i?)?B?$/i.exec(text.trim()) ?? [];
  const bytes = Number(count) * 1024 ** ["", "K", "M", "G"].indexOf(unit.toUpperCase());
  return bytes >= 64 * 1024 ? bytes : undefined;
}
