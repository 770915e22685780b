// A run as a stream of server-sent events.
import { describeError, packetAsJson } from "./json.ts";
import type { Run } from "./run.ts";

/** A client that has this many bytes yet to read misses step events until it catches up. */
const MOST_UNREAD = 16 * 1024 * 1024;

function eventOf(event: WorkflowEvent): readonly [name: string, data: object] | undefined {
  if (!("visit" in event)) return undefined;
  const { type, run, workflow, visit, shape: step, step: label, packet } = event;
  const place = { run, workflow, visit, step, label };
  if (event.type === "step-start") return [type, place];
  if (event.type === "attempt-failed")
    return [type, { ...place, attempt: event.attempt, error: describeError(event.error) }];
  if (event.type === "model")
    return event.activity.kind === "text" ? ["text", { ...place, text: event.activity.text }] : undefined;
  const ending = event.failed ? { error: describeError(event.error) } : { value: event.value };
  return [type, { ...place, attempts: event.attempts, ...ending, packet }];
}

/** For a run that has yet to start. `leave` is called if the client stops reading. */
export function streamOf(run: Run, location: () => string, leave: () => void): Response {
  const encoder = new TextEncoder();
  let [isOpen, isBehind] = [true, false];
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const send = (name: string, data: unknown): void => {
      if (isOpen) controller.enqueue(encoder.encode(`event: ${name}\ndata: ${packetAsJson(data)}\n\n`));
    };
    run.listen({
      event(event): void {
        const [name, data] = eventOf(event) ?? [];
        if (name === undefined || !isOpen) return;
        const wasBehind = isBehind;
        isBehind = (controller.desiredSize ?? 0) < 0;
        if (!isBehind) send(name, data);
        else if (!wasBehind) send("skipped", {});
      },
      waiting: (approval) => send("approval", { ...approval, location: location() }),
      end(outcome): void {
        if (outcome.status === "succeeded") send("result", outcome.packet);
        else send("error", { error: outcome.fault });
        if (isOpen) controller.close();
        isOpen = false;
      },
    });
  };
  const cancel = (): void => {
    isOpen = false;
    leave();
  };
  const stream = new ReadableStream(
    { start, cancel },
    { highWaterMark: MOST_UNREAD, size: ({ length }: Uint8Array) => length },
  );
  return new Response(stream, {
    headers: { "content-type": "text/event-stream; charset=utf-8", "cache-control": "no-store" },
  });
}
