import type { HistoryPlace, HistorySummary, KeptTrace } from "../trace/history.ts";

/** The calls about a folder that `serve --history` writes. */
export interface HistoryApi {
  /** `since` is in milliseconds since 1970. */
  summariseHistory(folder: string, since: number): Promise<HistorySummary>;
  readKeptTrace(folder: string, place: HistoryPlace): Promise<KeptTrace>;
}
