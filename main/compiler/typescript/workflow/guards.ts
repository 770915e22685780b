import { ownField } from "../../../../common/kinds/traits.ts";
import type { Workflow } from "../../core/plan/types.ts";
import { literal } from "../emit/fields.ts";
import type { FileScope } from "../emit/scope.ts";
import { line, type Statement } from "../emit/statements.ts";

/**
 * TypeScript walks back over every earlier branch, assignment and call to narrow a name, and gives up at 2,000
 * branches. A workflow with more steps than this has its guards in functions, which `void` hides from that walk.
 */
const MOST_INLINE = 100;

/** An `if` is less bytecode than `?.`, which lets V8 inline a longer workflow. */
export function cancelCheck(signal: string, isAlwaysGiven: boolean): string {
  return `${isAlwaysGiven ? "" : `if (${signal}) `}${signal}.throwIfAborted();`;
}

type Nesting = Extract<Statement, { type: "loop" | "block" }>;

function leadsIntoLoop(statement: Statement): statement is Nesting {
  return statement.type === "loop" || (statement.type === "block" && statement.body.some(leadsIntoLoop));
}

/**
 * Guards the stretches before, in and after loops one by one, since V8 makes a loop in a `try` a tenth slower.
 * A loop under an `if` stays in its stretch, because the condition needs its step's result and can throw.
 */
function betweenLoops(statements: readonly Statement[], guard: (stretch: Statement[]) => Statement): Statement[] {
  const written: Statement[] = [];
  let stretch: Statement[] = [];
  const endStretch = (): void => {
    written.push(...(stretch.every(({ type }) => type === "jump") ? stretch : [guard(stretch)]));
    stretch = [];
  };
  for (const statement of statements) {
    if (leadsIntoLoop(statement)) {
      endStretch();
      written.push({ ...statement, body: betweenLoops(statement.body, guard) });
    } else stretch.push(statement);
  }
  endStretch();
  return written;
}

/**
 * What stands around every step: a check for cancellation after it, and a note for `blame` before it.
 * A durable run needs no note, since Restate catches whatever it throws.
 */
export class Guards {
  private readonly scope: FileScope;
  private readonly areCalls: boolean;
  private readonly errorsToo: boolean;
  private readonly isAsync: boolean;

  constructor({ steps }: Workflow, scope: FileScope, isAsync: boolean) {
    this.scope = scope;
    this.isAsync = isAsync;
    this.errorsToo = steps.some(({ shape }) => ownField(shape, "use") !== undefined);
    this.areCalls = steps.length > MOST_INLINE && !scope.isDurable;
  }

  /** The title is empty for what names its own steps: a workflow, or parallel branches. */
  noteRunning(title: string): Statement[] {
    const { scope } = this;
    if (scope.isDurable) return [];
    const text = literal(title);
    return [line(this.areCalls ? `void ${scope.local("enter")}(${text});` : `${scope.local("at")} = ${text};`)];
  }

  stopIfCancelled(inBranch: boolean): Statement {
    return line(this.areCalls ? `void ${this.scope.local("stopIfCancelled")}();` : this.check(inBranch));
  }

  /** The statements of a run, or of a parallel branch, which keeps its own note. */
  around(body: Statement[], inBranch: boolean): Statement[] {
    const { scope } = this;
    if (scope.isDurable) return body;
    const [at, name] = [scope.local("at"), scope.local("error")];
    const functions = this.areCalls
      ? [
          line(
            `function ${scope.local("enter")}(${scope.local("title")}: string) { ${at} = ${scope.local("title")}; }`,
          ),
          line(`function ${scope.local("stopIfCancelled")}() { ${this.check(inBranch)} }`),
        ]
      : [];
    const handler = [
      line(
        `throw ${scope.helper("blame", "blame")}(${at}, ${name}, ${this.signal(inBranch)}${this.errorsToo ? ", true" : ""});`,
      ),
    ];
    const guard = (stretch: Statement[]): Statement => ({ type: "try", body: stretch, name, handler });
    // Beside an `await` or a call for each guard the gain is lost, so those keep the one `try` that reads best.
    const guarded = this.isAsync || this.areCalls ? [guard(body)] : betweenLoops(body, guard);
    return [line(`let ${at} = "";`), ...functions, ...guarded];
  }

  private signal(inBranch: boolean): string {
    return inBranch ? `${this.scope.local("step")}.signal` : this.scope.local("signal");
  }

  private check(inBranch: boolean): string {
    return cancelCheck(this.signal(inBranch), inBranch || this.scope.isDurable);
  }
}
