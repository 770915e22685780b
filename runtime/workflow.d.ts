// Types that every shape can use.

/** The second argument of a workflow's step. */
interface StepContext<Item = unknown> {
  /** Aborted when the run is cancelled, the step times out, or a parallel branch fails. */
  readonly signal: AbortSignal;
  /** Counts from 1. */
  readonly attempt: number;
  /** What was thrown, on a retry or after an error route. */
  readonly error: unknown;
  /** With `forEach`, the item and its position. */
  readonly item: Item;
  readonly index: number;
}

/** The second argument of a workflow's `Execute`. */
interface ExecuteOptions {
  /** Cancels the run: no further step starts, and `Execute` throws the signal's reason or the running step's error. */
  readonly signal?: AbortSignal;
  readonly budget?: TokenBudget;
  /** Answers the run's `approval` steps, and confirms its models' tool calls. `false` rejects or declines. */
  readonly approve?: (request: ApprovalRequest) => boolean | string | Promise<boolean | string>;
}

/** A limit on the tokens of model steps, in and out together. Runs that are given the same object share it. */
interface TokenBudget {
  readonly tokens: number;
  /** Counted up after each request. */
  used?: number;
  /** A wider budget that the same tokens count against. */
  readonly within?: TokenBudget | undefined;
}

/** What an `approval` step asks, or a model step before it calls a tool that has `confirm`. */
interface ApprovalRequest {
  /** The step's label. */
  readonly step: string;
  readonly message: string;
  /** Absent if the answer is yes or no. */
  readonly wants?: "text" | "choice";
  readonly choices?: readonly string[];
  /** The call to confirm. `message` shows it too. */
  readonly tool?: { readonly name: string; readonly input: unknown };
  /** Aborted when the answer is no longer wanted. */
  readonly signal: AbortSignal;
}

/** What the code of an `http` trigger may export. */
interface HttpTrigger<Packet> {
  /** A `Response` in place of the packet, returned or thrown, is the answer, and no run starts. */
  toPacket(request: Request, params: Record<string, string>): Packet | Response | Promise<Packet | Response>;
  toResponse(packet: Packet, request: Request): Response | Promise<Response>;
}

/** What the code of a `cron` trigger may export. */
interface CronTrigger<Packet> {
  toPacket(event: { readonly time: Date }): Packet | Promise<Packet>;
}

/** What the code of a `watch` trigger may export. The path is absolute. */
interface WatchTrigger<Packet> {
  toPacket(event: { readonly path: string }): Packet | Promise<Packet>;
}

/** An entry in the `history` of a model step. */
interface ChatMessage {
  readonly role: "user" | "assistant";
  readonly content: string;
}

/** What a model does during a step. */
type ModelActivity =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "tool-call"; readonly id: string; readonly tool: string; readonly input: unknown }
  | { readonly kind: "tool-result"; readonly id: string; readonly failed: boolean; readonly output: unknown }
  | { readonly kind: "prompt"; readonly system?: string; readonly prompt: string }
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "repair"; readonly problem: string }
  | { readonly kind: "usage"; readonly inputTokens: number; readonly outputTokens: number };

/** What `observeWorkflows` reports. `packet` is the live object, so copy what you keep. */
type WorkflowEvent = {
  /** Numbers the runs of this process from 1. */
  readonly run: number;
  /** The workflow's name. */
  readonly workflow: string;
  readonly packet: unknown;
  /** Milliseconds since 1970, with a fraction. */
  readonly time: number;
} & (
  | {
      readonly type: "run-start";
      /** The workflow's id. */
      readonly shape: string;
      /** The step that started this run, if one did. */
      readonly parent?: { readonly run: number; readonly visit: number };
      /** The id of the trigger that did, if one did. */
      readonly trigger?: string;
    }
  | { readonly type: "run-end"; readonly failed: boolean; readonly error?: unknown }
  | { readonly type: "connector"; readonly connector: string }
  | ({
      /** The step's id and label. */
      readonly shape: string;
      readonly step: string;
      /** Numbers the steps of a run from 1, so that a step in a loop has a new number each time. */
      readonly visit: number;
    } & (
      | { readonly type: "step-start" }
      | { readonly type: "model"; readonly activity: ModelActivity }
      | { readonly type: "attempt-failed"; readonly attempt: number; readonly error: unknown }
      | {
          readonly type: "step-end";
          readonly failed: boolean;
          readonly attempts: number;
          readonly value?: unknown;
          readonly error?: unknown;
        }
    ))
);
