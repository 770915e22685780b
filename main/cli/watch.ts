import { once } from "node:events";
import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import { Compiler } from "../compiler/driver/compiler.ts";
import { FileError } from "../platform/file-error.ts";
import { UsageError } from "../platform/usage-error.ts";
import { EXIT } from "./status.ts";

/** Polling survives an editor that saves by replacing the file. */
const POLL_MS = 200;

export interface Round {
  readonly compiler: Compiler;
  /** Tells the round to end. */
  readonly outdated: AbortSignal;
  /** To be called after the build, so that the files which it read are watched. */
  built(): void;
}

/** Runs `round` again whenever the diagram, or a file that its build read, changes. */
export async function watch(file: string, round: (watching: Round) => Promise<number>): Promise<never> {
  const compiler = new Compiler(resolve(file));
  let turn = new AbortController();
  let watched = new Set<string>();
  const follow = (): void => {
    const wanted = new Set([resolve(file), ...compiler.inputs()]);
    for (const path of watched) if (!wanted.has(path)) unwatchFile(path);
    for (const path of wanted) {
      // A file that is missing is reported once at the start, as a change from nothing to nothing.
      if (!watched.has(path))
        watchFile(path, { interval: POLL_MS }, (now, before) => now.ctimeMs !== before.ctimeMs && turn.abort());
    }
    watched = wanted;
  };
  for (follow(); ; turn = new AbortController()) {
    const status = await round({ compiler, outdated: turn.signal, built: follow }).catch((error: unknown) => {
      // The next edit may cure it.
      if (!(error instanceof UsageError || error instanceof FileError)) throw error;
      console.error(`error: ${error.message}`);
      return EXIT.fault;
    });
    if (!turn.signal.aborted) {
      console.error(`Ended with status ${status}. Waiting for changes to ${file}; Ctrl+C ends this.`);
      await once(turn.signal, "abort");
    }
    console.error("Changed, so building again.");
  }
}
