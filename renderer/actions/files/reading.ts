import type { ReadResult } from "../../../common/format/read.ts";
import { readDiagram } from "../../../common/format/read.ts";
import type { App } from "../../state/app.ts";
import { inWorker } from "../../workers/in-worker.ts";

/** Text shorter than this is read in less time than a worker takes to start. */
const LONG_TEXT = 500_000;

/** Reads a diagram's text. A long one is read off the window's thread, and the user can cancel it. */
export async function readInBackground(app: App, text: string, name: string): Promise<ReadResult> {
  if (text.length < LONG_TEXT) return readDiagram(text);
  return app.tasks.run(`Reading ${name}`, ({ signal }) => {
    const worker = new Worker(new URL("../../workers/read.worker.ts", import.meta.url), { type: "module" });
    return inWorker(worker, text, signal, () => readDiagram(text));
  });
}
