import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { ShapeOf } from "../../../../common/kinds/kind.ts";
import type { Step, Unit, Workflow } from "../../core/plan/types.ts";
import type { WorkflowContext } from "../emit/context.ts";
import type { FileScope } from "../emit/scope.ts";
import type { Code } from "../emit/statements.ts";
import type { Binding } from "../names/scopes.ts";
import type { PacketUse } from "../syntax/packet-use.ts";

/** What a step does. Retries, timeouts, `forEach`, `into`, routes and tracing are put around it. */
export interface Action {
  /** The expression that does it, in which `packet` is in view. */
  call(scope: FileScope, inBranch: boolean): Code;
  /** The expression is a promise. */
  readonly waits?: boolean;
  /** The workflow that it runs. It waits if that one does. */
  readonly runs?: { readonly name: string; readonly target?: Workflow };
  /** The user's function that it calls. */
  readonly binding?: Binding;
  /** What that function does to the packet, if its text is not TypeScript. */
  readonly use?: PacketUse;
  /** It runs code that is not ours, so what it throws may not be an `Error`, and may not say where it came from. */
  readonly mayThrowAnything?: boolean;
  /** It can read `step.error`. */
  readonly readsError?: boolean;
  /** The values that it can return, as JSON, where they are known. */
  readonly results?: readonly string[];
  /** The fields that it sets from its arguments. It does nothing else to the packet that it is given. */
  readonly sets?: readonly string[];
  /** The fields of the packet that it writes, apart from `into`. */
  readonly writes?: readonly string[];
  /** The functions and workflows that it may call, apart from `runs`. */
  readonly tools?: readonly Binding[];
  /** In a durable run it journals its own waits, so it cannot be one entry. */
  readonly keepsOwnJournal?: boolean;
  readonly diagnostics?: readonly Diagnostic[];
}

/** Where a step stands. */
export interface StepSite extends WorkflowContext {
  readonly step: Step;
  readonly workflow: Workflow;
  readonly unit: Unit;
  /** All of the plan's, by their shapes. */
  readonly workflows: ReadonlyMap<Shape, Workflow>;
  /** A connector's `when` depends on what the step returns. */
  readonly wantsResults: boolean;
  /** The fields that earlier steps have filled on every path to the step. It can be asked from `call` on. */
  filledFields(): ReadonlySet<string>;
}

/** The TypeScript side of a kind of step. */
export interface StepCompiler<Of = Shape> {
  readonly kind: { readonly name: string };
  /** Nothing, if the step has a fault, which it adds to the site's diagnostics. */
  actionOf(shape: Of, site: StepSite): Action | undefined;
}

export function defineStep<Kind extends { readonly name: string }>(
  kind: Kind,
  actionOf: (shape: ShapeOf<Kind>, site: StepSite) => Action | undefined,
): StepCompiler<ShapeOf<Kind>> {
  return { kind, actionOf };
}
