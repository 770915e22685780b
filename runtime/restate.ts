// Offers workflows to a Restate server.
import { createServer } from "node:http2";
import {
  createEndpointHandler,
  handlers,
  type InvocationId,
  TerminalError,
  type VirtualObjectDefinition,
  type WorkflowContext,
  type WorkflowDefinition,
  type WorkflowSharedContext,
  workflow,
} from "@restatedev/restate-sdk";
import { answerIn, misfitOf, type SentAnswer } from "./answers.ts";
import { APPROVALS, answerKey, type DurableOptions, Journal, type PendingApproval } from "./journal.ts";
import type { ErrorClass } from "./thrown.ts";

interface Durable {
  Execute(packet: unknown, options: DurableOptions): unknown;
}

/** What a diagram's triggers add to a worker. */
export interface Triggers {
  readonly services: readonly VirtualObjectDefinition<string, unknown>[];
  /** Where a run starts and with what, if a trigger has asked for it. */
  wayIn(
    workflow: string,
    headers: ReadonlyMap<string, string>,
    packet: unknown,
  ): { entry: Durable; packet: unknown } | undefined;
  start(): Promise<void>;
}

/** The key in a run's state by which it can be cancelled. */
const INVOCATION = "invocation";

// The SDK needs this, and Node has it from version 22.
if (!("withResolvers" in Promise)) {
  Object.assign(Promise, {
    withResolvers(): object {
      const settlers = {};
      const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
      return { promise, ...settlers };
    },
  });
}

/** Restate would run the workflow again for any other kind of error, and the journal would give the same. */
function asTerminal(error: unknown): TerminalError {
  if (error instanceof TerminalError) return error;
  const hasMessage = typeof error === "object" && error !== null && "message" in error;
  return new TerminalError(String(hasMessage ? error.message : error), { errorCode: 500 });
}

async function pendingApprovals(context: WorkflowSharedContext): Promise<PendingApproval[]> {
  return (await context.get<PendingApproval[]>(APPROVALS)) ?? [];
}

async function answer(context: WorkflowSharedContext, body?: { [Field in keyof SentAnswer]?: unknown }): Promise<void> {
  const { id, approved, answer: text } = body ?? {};
  if (typeof id !== "number" || typeof approved !== "boolean" || !(text === undefined || typeof text === "string"))
    throw new TerminalError(
      'An answer looks like { "id": 1, "approved": true }, with text in "answer" if it is asked for.',
      { errorCode: 400 },
    );
  const approval = (await pendingApprovals(context)).find((waiting) => waiting.id === id);
  if (!approval) throw new TerminalError(`Run "${context.key}" is not waiting for approval ${id}.`, { errorCode: 404 });
  const given = answerIn({ id, approved, answer: text });
  const misfit = misfitOf(approval, given);
  if (misfit) throw new TerminalError(`The field answer ${misfit}.`, { errorCode: 400 });
  await context.promise<boolean | string>(answerKey(id)).resolve(given);
}

async function cancel(context: WorkflowSharedContext): Promise<void> {
  const invocation = await context.get<InvocationId>(INVOCATION);
  if (invocation) context.cancel(invocation);
}

const UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** How long Restate is to remember a finished run, in milliseconds. Unless it is set, the server decides. */
function retentionOf(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const [, count, unit = ""] = /^([1-9]\d{0,5})([smhd])$/.exec(text.trim()) ?? [];
  if (count !== undefined) return Number(count) * Number(UNITS[unit]);
  console.error(`RETENTION is ${JSON.stringify(text)}. It must be a length of time, such as 90m, 12h or 30d.`);
  process.exit(1);
}

function serviceOf(
  name: string,
  durable: Durable,
  errorClasses: readonly ErrorClass[],
  retention: number | undefined,
  triggers: Triggers | undefined,
): WorkflowDefinition<string, unknown> {
  const run = async (context: WorkflowContext, given: unknown): Promise<unknown> => {
    const { id, headers } = context.request();
    if (triggers) context.set(INVOCATION, id);
    try {
      const { entry, packet } = triggers?.wayIn(name, headers, given) ?? { entry: durable, packet: given };
      return await new Journal(context, packet, errorClasses).run(async (options) => entry.Execute(packet, options));
    } catch (error) {
      throw asTerminal(error);
    }
  };
  return workflow({
    name,
    handlers: {
      run,
      approvals: handlers.workflow.shared(pendingApprovals),
      answer: handlers.workflow.shared(answer),
      cancel: handlers.workflow.shared(cancel),
    },
    // By default, Restate starts a step again once it has taken eleven minutes.
    options: { abortTimeout: { days: 1 }, ...(retention !== undefined && { workflowRetention: retention }) },
  });
}

/** Listens on HOST and PORT. An error that a replay rebuilds keeps its class if that is in `errorClasses`. */
export function serveWorkflows(
  workflows: Record<string, Durable>,
  errorClasses: readonly ErrorClass[] = [],
  triggers?: Triggers,
): void {
  const { HOST, PORT, RESTATE_IDENTITY_KEYS } = process.env;
  const [host, port] = [HOST || "127.0.0.1", PORT || "9080"];
  const refuse = (reason: string): never => {
    console.error(`Cannot listen on ${host}, port ${port}: ${reason}. Set HOST or PORT.`);
    process.exit(1);
  };
  if (!/^\d+$/.test(port) || Number(port) > 65535) refuse("that is not a port");
  const retention = retentionOf(process.env.RETENTION);
  const own = Object.entries(workflows).map(([name, durable]) =>
    serviceOf(name, durable, errorClasses, retention, triggers),
  );
  const services = [...own, ...(triggers?.services ?? [])];
  const identityKeys = RESTATE_IDENTITY_KEYS ? RESTATE_IDENTITY_KEYS.split(",") : undefined;
  const server = createServer(createEndpointHandler({ services, ...(identityKeys && { identityKeys }) }));
  server.on("error", ({ message }: Error) => refuse(message));
  server.listen(Number(port), host, () => {
    const address = server.address();
    const url = `http://${host.includes(":") ? `[${host}]` : host}:${typeof address === "object" ? address?.port : port}`;
    console.log(`Serving ${Object.keys(workflows).join(", ")} on ${url}`);
    triggers?.start().catch(({ message }: Error) => {
      console.error(message);
      process.exit(1);
    });
  });
}
