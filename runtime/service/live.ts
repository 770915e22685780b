// A service that has a process to itself.
import { startSchedules } from "./cron.ts";
import type { Listening } from "./node.ts";
import type { Service } from "./service.ts";
import type { RunObserver } from "./types.ts";
import { startWatches } from "./watch.ts";

/** One signal may come twice: from a supervisor that tells every process, and from the parent that passes it on. */
const ECHO_MS = 1000;

/** Nobody waits for the answer of a schedule or a file, so what became of its run is printed. */
export const tellOfUnattended: RunObserver = (run) => {
  const { trigger } = run;
  if (!trigger || trigger.kind === "http") return undefined;
  const say = (news: string): void => console.error(`${trigger.label}: /runs/${run.id} ${news}`);
  return {
    waiting: ({ step }) => say(`waits for "${step.replace(/\p{Cc}+/gu, " ").trim()}"`),
    end: ({ status }) => say(status),
  };
};

export interface LiveOptions {
  /** From which files are watched. */
  readonly folder: string;
  readonly graceMs: number | undefined;
  /** Is awaited last of all. */
  flush(): Promise<void>;
}

/** Starts the schedules and the watches. Gives the function that stops everything, and then ends the process. */
export function keepLive(service: Service, server: Listening, { folder, graceMs, flush }: LiveOptions): () => void {
  const stoppers = [startSchedules(service), startWatches(service, folder)];
  let firstAsked: number | undefined;
  return () => {
    for (const stop of stoppers) stop();
    firstAsked ??= performance.now();
    // A second signal cuts the grace short.
    void server
      .stop(performance.now() - firstAsked > ECHO_MS ? 0 : graceMs)
      .then(flush)
      .then(() => process.exit(0));
  };
}
