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

/**
 * What stands around every step: a check for cancellation after it, and a note for `blame` before it.
 * A durable run needs no note, since Restate catches whatever it throws.
 */
export class Guards {
  private readonly scope: FileScope;
  private readonly areCalls: boolean;
  private readonly errorsToo: boolean;

  constructor({ steps }: Workflow, scope: FileScope) {
    this.scope = scope;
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
    return [line(`let ${at} = "";`), ...functions, { type: "try", body, name, handler }];
  }

  private signal(inBranch: boolean): string {
    return inBranch ? `${this.scope.local("step")}.signal` : this.scope.local("signal");
  }

  private check(inBranch: boolean): string {
    return `${this.signal(inBranch)}${inBranch || this.scope.isDurable ? "" : "?"}.throwIfAborted();`;
  }
}
