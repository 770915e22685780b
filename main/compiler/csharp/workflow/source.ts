import { type Diagnostic, hasErrors } from "../../../../common/base/diagnostic.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import type { Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import { escaped, quoted } from "../syntax.ts";
import type { Actions } from "./actions.ts";
import { checkWorkflow } from "./checks.ts";
import { Flow } from "./flow.ts";
import { block, type Line, type Origin, Scope, TASK, TRACE } from "./scope.ts";

export interface WorkflowClass {
  readonly text: string;
  /** One for each line. */
  readonly origins: readonly (Origin | undefined)[];
}

const TOKEN = "System.Threading.CancellationToken";
const NOTHING: WorkflowClass = { text: "", origins: [] };
const USINGS = ["using System;", "using System.Linq;", ""];
const MAY_NOT_AWAIT = "#pragma warning disable 1998 // Not every branch has something to await.";

function membersOf(scope: Scope, body: readonly Line[]): Line[] {
  const { workflow, actions, token } = scope;
  const [name, packet, waits] = [workflowName(workflow.shape), actions.packetOf(workflow), actions.waits(workflow)];
  const parameters = `${packet} packet, ${TOKEN} ${token}`;
  const steps = `new ${escaped(name)}().ExecuteSteps(packet, ${token})`;
  const run = scope.isTraced
    ? `${TRACE}.Run${waits ? "Async" : ""}(${quoted(workflow.shape.id)}, ${quoted(name)}, packet, () => ${steps})`
    : steps;
  const method = (head: string, value: string): Line[] =>
    [`public static ${head} =>`, `  ${value};`, ""].map((text) => ({ text }));
  // On another thread, since the caller's own may be the one on which awaits resume.
  const blocking = `${TASK}.Run(() => ExecuteAsync(packet, ${token})).GetAwaiter().GetResult()`;
  return [
    ...(actions.startsEmpty(workflow) ? method(`${packet} Execute()`, `Execute(new ${packet}())`) : []),
    ...method(`${packet} Execute(${packet} packet)`, `Execute(packet, default(${TOKEN}))`),
    ...method(`${packet} Execute(${parameters})`, waits ? blocking : run),
    ...(waits ? method(`${TASK}<${packet}> ExecuteAsync(${parameters} = default(${TOKEN}))`, run) : []),
    ...block(`private ${waits ? `async ${TASK}<${packet}>` : packet} ExecuteSteps(${parameters})`, body),
  ];
}

/** The part of a workflow's class that has `Execute`. Its steps' shapes hold the other parts. */
export function workflowClass(workflow: Workflow, actions: Actions, diagnostics: Diagnostic[]): WorkflowClass {
  const { shape, start } = workflow;
  const faults = checkWorkflow(workflow, actions);
  diagnostics.push(...faults);
  if (hasErrors(faults)) return NOTHING;
  const scope = new Scope(workflow, actions);
  const flow = new Flow(scope);
  const statements = start ? flow.statements(start, scope.step) : [{ text: "return packet;" }];
  if (flow.isTooLarge) {
    const message = `Too many connectors of "${titleOf(shape)}" lead into its parallel branches from outside them.`;
    const help = "Put what they share in a workflow, and call that.";
    diagnostics.push(error("parallel-join", message, { shape: shape.id, help }));
    return NOTHING;
  }
  const body = [
    scope.stopIfCancelled(scope.step),
    ...(scope.usesContext ? [{ text: `var ${scope.step} = new global::StepContext(${scope.token});` }] : []),
    ...statements,
  ];
  // Each run has an instance of its own.
  const counters = flow.routes.declarations;
  const members = [
    ...counters,
    ...(counters.length > 0 ? [{ text: "" }] : []),
    ...membersOf(scope, body),
    ...flow.branches,
  ];
  const lines = [
    ...[...(flow.branches.length > 0 ? [MAY_NOT_AWAIT] : []), ...USINGS].map((text): Line => ({ text })),
    ...block("namespace App", block(`public partial class ${escaped(workflowName(shape))}`, members)),
  ].flatMap(({ text, origin }) => text.split(/\r\n?|\n/).map((part) => ({ text: part, origin })));
  return { text: lines.map(({ text }) => `${text}\n`).join(""), origins: lines.map(({ origin }) => origin) };
}
