import type { HistorySummary, StepStats } from "../../../common/trace/history.ts";
import { formatDuration } from "../../../common/trace/stats.ts";

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export interface Measure {
  readonly title: string;
  readonly hue: "blue" | "red" | "orange" | "pink";
  of(step: StepStats): number;
  format(value: number): string;
  /** What follows the number on the canvas. */
  readonly unit?: readonly [one: string, many: string];
}

/** The columns of the History panel, any of which can colour the canvas. */
export const MEASURES = {
  count: { title: "Runs", hue: "blue", of: ({ count }) => count, format: formatCount, unit: ["run", "runs"] },
  failures: {
    title: "Failures",
    hue: "red",
    of: ({ failures }) => failures,
    format: formatCount,
    unit: ["failure", "failures"],
  },
  retries: {
    title: "Retries",
    hue: "red",
    of: ({ retries }) => retries,
    format: formatCount,
    unit: ["retry", "retries"],
  },
  median: { title: "Median", hue: "orange", of: ({ medianMs }) => medianMs, format: formatDuration },
  p95: { title: "95th", hue: "orange", of: ({ p95Ms }) => p95Ms, format: formatDuration },
  tokens: {
    title: "Tokens",
    hue: "pink",
    of: ({ inputTokens, outputTokens }) => inputTokens + outputTokens,
    format: formatCount,
    unit: ["token", "tokens"],
  },
} satisfies Record<string, Measure>;

export interface Heat {
  readonly hue: Measure["hue"];
  /** A share is of the largest value. Steps whose value is 0 are left out. */
  readonly steps: readonly { readonly id: string; readonly share: number; readonly text: string }[];
  readonly connectors: readonly { readonly id: string; readonly share: number }[];
}

export function heatOf({ stats, connectors }: HistorySummary, measure: Measure): Heat {
  const most = stats.steps.reduce((largest, step) => Math.max(largest, measure.of(step)), 0);
  const steps = stats.steps.flatMap((step) => {
    const value = measure.of(step);
    const text = `${measure.format(value)} ${measure.unit?.[value === 1 ? 0 : 1] ?? ""}`.trim();
    return value > 0 ? { id: step.step, share: value / most, text } : [];
  });
  const taken = measure === MEASURES.count ? connectors : [];
  return { hue: measure.hue, steps, connectors: taken.map(([id, count]) => ({ id, share: count / most })) };
}
