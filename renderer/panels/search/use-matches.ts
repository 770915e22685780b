import { type ReadonlySignal, useSignal, useSignalEffect } from "@preact/signals";
import type { DiagramStore } from "../../../common/diagram/store.ts";
import type { Match, Query } from "../../../common/edit/search.ts";
import { findInCode } from "../../../common/edit/search.ts";
import type { Uses } from "../../state/services.ts";
import { inWorker } from "../../workers/in-worker.ts";

export const MOST_MATCHES = 5000;
/** Typing, in the query or in code, starts one search and not one a key. */
const DELAY_MS = 80;

export interface SearchResult {
  readonly matches: readonly Match[];
  /** Why there are none, if the query is at fault or the search was cancelled. */
  readonly fault?: string;
  /** The matches are of an earlier query or text, and the next are on their way. */
  readonly isStale?: boolean;
}

/** In a worker, because a regular expression can take any time, and only a worker can be stopped. */
function search(app: Uses<"tasks">, store: DiagramStore, query: Query, outdated: AbortSignal): Promise<Match[]> {
  return app.tasks.run("Searching", ({ signal, cancel }) => {
    outdated.addEventListener("abort", cancel);
    const worker = new Worker(new URL("../../workers/search.worker.ts", import.meta.url), { type: "module" });
    const input: Parameters<typeof findInCode> = [{ shapes: store.shapes }, query, MOST_MATCHES];
    return inWorker(worker, input, signal, () => findInCode(...input));
  });
}

/** The matches of a query in the active diagram, which follow both. */
export function useMatches(app: Uses<"tasks" | "documents">, query: ReadonlySignal<Query>): SearchResult {
  const found = useSignal<SearchResult>({ matches: [] });
  useSignalEffect(() => {
    const diagram = app.documents.active.value;
    if (!diagram || query.value.text === "") {
      found.value = { matches: [] };
      return undefined;
    }
    diagram.version.value;
    found.value = { matches: found.peek().matches, isStale: true };
    const outdated = new AbortController();
    const timer = setTimeout(async () => {
      const result = await search(app, diagram.store, query.value, outdated.signal).then(
        (matches): SearchResult => ({ matches }),
        (error: Error): SearchResult => ({ matches: [], fault: error.message }),
      );
      if (!outdated.signal.aborted) found.value = result;
    }, DELAY_MS);
    return () => {
      clearTimeout(timer);
      outdated.abort();
    };
  });
  return found.value;
}
