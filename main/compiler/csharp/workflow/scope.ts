import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { toIdentifier } from "../../../../common/base/names.ts";
import { methodNameOf } from "../../../../common/diagram/languages.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import type { Workflow } from "../../core/plan/types.ts";
import { isName, wordsOf } from "../syntax.ts";
import { type Actions, calledClassOf } from "./actions.ts";

export const STEPS = "Shapewright.Steps";
export const TASK = "System.Threading.Tasks.Task";
export const TRACE = "Shapewright.Trace";

/** What a fault in a generated line is told of. `context` goes before the compiler's words. */
export interface Origin extends Pick<Diagnostic, "shape" | "connector" | "help"> {
  readonly context?: string;
}

export interface Line {
  readonly text: string;
  readonly origin?: Origin;
}

export function block(open: string, body: readonly Line[], origin?: Origin): Line[] {
  const inner = body.map((line) => ({ ...line, text: line.text && `  ${line.text}` }));
  return [{ text: open, origin }, { text: "{" }, ...inner, { text: "}" }];
}

/** An expression from the diagram, which may end in a comment. */
export function copied(expression: string): string {
  return `(${expression.trim()}${/\/\/|#/.test(expression) ? "\n" : ""})`;
}

/** What the code of one workflow shares. */
export class Scope {
  readonly workflow: Workflow;
  readonly actions: Actions;
  readonly isTraced: boolean;
  /** The run's `CancellationToken` and its `StepContext`. */
  readonly token: string;
  readonly step: string;
  /** Without it, the program may need no runtime. */
  usesContext = false;
  private readonly taken: Set<string>;

  constructor(workflow: Workflow, actions: Actions) {
    this.workflow = workflow;
    this.actions = actions;
    this.isTraced = actions.plan.variant.traced === true;
    const used = workflow.steps.flatMap(({ shape, routes }) => [
      calledClassOf(shape) ?? methodNameOf(shape),
      shape.forEach,
      ...routes.map(({ connector }) => connector.if),
    ]);
    this.taken = new Set(["packet", workflowName(workflow.shape), ...wordsOf(used.join(" "))]);
    [this.token, this.step] = [this.fresh("cancellation"), this.fresh("step")];
  }

  /** C# lets no local hide another, not even in a lambda. */
  fresh(words: string): string {
    const spelt = toIdentifier(words.replaceAll("$", " "), "camel", "value");
    const wanted = isName(spelt) ? spelt : "value";
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }

  /** Notes that the code names a context. */
  context(name: string): string {
    this.usesContext = true;
    return name;
  }

  tokenOf(context: string): string {
    return context === this.step ? this.token : `${context}.Cancellation`;
  }

  stopIfCancelled(context: string): Line {
    return { text: `${this.tokenOf(context)}.ThrowIfCancellationRequested();` };
  }
}
