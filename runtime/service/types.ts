import type { Call, Fault } from "./http.ts";

export type Schema = { readonly [keyword: string]: unknown };

export type TriggerOutline = { readonly id: string; readonly label: string } & (
  | { readonly kind: "http"; readonly method: string; readonly path: string; readonly public?: boolean | undefined }
  | {
      readonly kind: "cron";
      readonly cron: string;
      readonly timeZone?: string | undefined;
      readonly overlap?: boolean | undefined;
    }
  | { readonly kind: "watch"; readonly pattern: string; readonly settleMs?: number | undefined }
);

export interface WorkflowOutline {
  readonly id: string;
  /** As in `/workflows/NAME`: its name, or its id if several have that name. */
  readonly name: string;
  readonly description?: string | undefined;
  /** Its packet's JSON Schema. A part that JSON cannot hold has its TypeScript type under `tsType`. */
  readonly schema: Schema;
  /** If not, nothing can interrupt a run, so it needs no signal. */
  readonly isAsync: boolean;
  /** Only its generated code sees a run's signal, so one that was not aborted can serve another run. */
  readonly hidesSignal?: boolean;
  readonly triggers: readonly TriggerOutline[];
}

/** A diagram's service, as plain data. */
export interface ServiceOutline {
  readonly title: string;
  readonly workflows: readonly WorkflowOutline[];
}

/** A way into a workflow, as the compiler generates it. */
export interface Entry {
  Execute(packet: unknown, options?: ExecuteOptions): unknown;
  toPacket?(input: unknown, params?: Record<string, string>): unknown;
  toResponse?(packet: unknown, request: Request): Response | Promise<Response>;
}

export interface ServedWorkflow extends WorkflowOutline {
  readonly code: Entry & { readonly triggers?: Readonly<Record<string, Entry>> };
}

/** The outline, with each workflow's code. */
export interface ServiceDescription extends ServiceOutline {
  readonly workflows: readonly ServedWorkflow[];
}

export type RunOutcome =
  | { readonly status: "succeeded"; readonly packet: unknown }
  | { readonly status: "failed" | "cancelled"; readonly error: unknown; readonly fault: Fault };

export interface RunInfo {
  /** As in `/runs/ID`. */
  readonly id: string;
  readonly workflow: ServedWorkflow;
  /** Absent for `POST /workflows/NAME`. */
  readonly trigger: TriggerOutline | undefined;
  readonly packet: unknown;
}

export interface RunListener {
  /** The run's events, and those of the runs within it, if the build is traced. */
  event?(event: WorkflowEvent): void;
  /** An approval step waits for an answer at `/runs/ID/answer`. */
  waiting?(approval: Approval): void;
  end?(outcome: RunOutcome): void;
}

export interface Approval extends Omit<ApprovalRequest, "signal"> {
  /** Counts from 1 within its run. */
  readonly id: number;
}

/** Is told of each run as it is accepted, with the request that asked for it, and may follow it. */
export type RunObserver = (run: RunInfo, call?: Call) => RunListener | undefined;

export interface ServiceOptions {
  /** The bearer token that every route needs, but for `/health` and public triggers. */
  readonly token?: string | undefined;
  /** Holds `POST /workflows/NAME` to the packet's type, as triggers always are. */
  readonly validate?: boolean | undefined;
  /** In bytes. */
  readonly maxBody?: number | undefined;
  /** How many runs may be in flight, wait for their turn, and be kept after they have ended. */
  readonly maxRuns?: number | undefined;
  readonly maxQueue?: number | undefined;
  readonly keepRuns?: number | undefined;
  /** `false` where nothing runs on after an answer: there is then no `/runs`, and nobody to approve. */
  readonly longRuns?: boolean | undefined;
  /** What the paths of requests start with, such as `/api`. */
  readonly basePath?: string | undefined;
  /** Is asked too when a run waits for approval. The first answer counts. */
  readonly approve?: ExecuteOptions["approve"];
  readonly observers?: readonly RunObserver[] | undefined;
}

export const LIMITS = { maxBody: 1024 * 1024, maxRuns: 1000, maxQueue: 1000, keepRuns: 1000, graceMs: 10_000 } as const;
