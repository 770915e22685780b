import type { HistoryApi } from "../../common/protocol/history.ts";
import { readKeptTrace, summariseHistory } from "../runner/history/read.ts";

export const historyCalls: HistoryApi = { summariseHistory, readKeptTrace };
