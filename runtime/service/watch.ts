// Fires `watch` triggers. It polls, which also works on network drives and for a folder that does not exist yet.
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { glob } from "tinyglobby";
import { Refusal } from "./http.ts";
import type { Service } from "./service.ts";
import type { TriggerOutline } from "./types.ts";

const POLL_MS = 200;
const SETTLE_MS = 1000;

interface Seen {
  readonly version: string;
  readonly since: number;
  isTaken: boolean;
}

async function versionOf(path: string): Promise<string | undefined> {
  const found = await stat(path).catch(() => undefined);
  return found && `${found.ino} ${found.size} ${found.mtimeMs}`;
}

async function watch(
  service: Service,
  trigger: TriggerOutline & { kind: "watch" },
  cwd: string,
  signal: AbortSignal,
): Promise<void> {
  const { id, label, pattern, settleMs = SETTLE_MS } = trigger;
  const running = new Set<string>();
  let files = new Map<string, Seen>();
  const take = async (path: string, seen: Seen): Promise<void> => {
    seen.isTaken = true;
    running.add(path);
    try {
      await service.fire(id, { path });
    } catch (error) {
      // With no room for its run, the file waits for the next look.
      if (error instanceof Refusal) seen.isTaken = false;
      else console.error(`Trigger "${label}" could not start a run for ${path}:`, error);
    }
    running.delete(path);
  };
  while (!signal.aborted) {
    const began = performance.now();
    const before = files;
    files = new Map();
    for (const found of (await glob(pattern, { cwd, absolute: true, expandDirectories: false })).sort()) {
      const path = resolve(found);
      const [version, known] = [await versionOf(path), before.get(path)];
      if (version === undefined) continue;
      const seen = known?.version === version ? known : { version, since: performance.now(), isTaken: false };
      files.set(path, seen);
      const hasSettled = seen === known && performance.now() - seen.since >= settleMs;
      if (hasSettled && !seen.isTaken && !running.has(path) && !signal.aborted) void take(path, seen);
    }
    // A large folder is looked at less often.
    await sleep(Math.max(POLL_MS, (performance.now() - began) * 4), undefined, { signal }).catch(() => undefined);
  }
}

/** Until the function that it returns is called. Patterns are read from `folder`. */
export function startWatches(service: Service, folder: string): () => void {
  const stopped = new AbortController();
  for (const trigger of service.triggers)
    if (trigger.kind === "watch")
      watch(service, trigger, folder, stopped.signal).catch((error: unknown) =>
        console.error(`Trigger "${trigger.label}" cannot watch ${trigger.pattern}:`, error),
      );
  return () => stopped.abort();
}
