import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Plan } from "../../core/plan/types.ts";
import type { Binding, Scopes } from "../names/scopes.ts";
import type { AnswerType } from "../probes/answer-types.ts";
import type { CallResult } from "../probes/call-types.ts";
import type { StepSignature } from "../probes/step-types.ts";
import type { ToolPlace, ToolSignature } from "../probes/tool-types.ts";
import type { Analyzer } from "../syntax/analyze.ts";
import type { PacketUse } from "../syntax/packet-use.ts";

/** The function that a Python step's stand-in exports. */
export interface GuestStep {
  readonly name: string;
  /** Where the Python function is named in the shape. */
  readonly start: number;
  readonly readsContext: boolean;
  readonly use: PacketUse;
}

export interface WorkflowContext {
  readonly plan: Plan;
  readonly scopes: Scopes;
  readonly analyzer: Analyzer;
  readonly diagnostics: Diagnostic[];
  readonly isTraced: boolean;
  readonly guestSteps: ReadonlyMap<Shape, GuestStep | undefined>;
  /** With `wantsResults`, the answer lists the literal values that the function can return. */
  signatureOf(step: Binding, wantsResults: boolean): StepSignature;
  callResultOf(step: Shape, wantsResults: boolean): CallResult;
  /** Whether what a step stores with `into`, or under a key of an argument, is never null or undefined. */
  storesValue(step: string, key?: string): boolean;
  /** The type that a model step names as its `schema`. */
  answerTypeOf(step: string): AnswerType;
  toolSignatureOf(tool: ToolPlace): ToolSignature;
}
