import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { reachable } from "../../../common/base/graph.ts";
import { toIdentifier } from "../../../common/base/names.ts";
import { titleOf } from "../../../common/base/text.ts";
import { methodNameOf } from "../../../common/diagram/languages.ts";
import { packetTypeOf, workflowName } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { faultOn, isPlain, successorsOf } from "../../../common/diagram/steps/routes.ts";
import { canLeadOn, endsRun, holdsSource, ownField, workflowRunBy } from "../../../common/kinds/traits.ts";
import type { Step, Workflow } from "../core/plan/types.ts";
import { error, warning } from "../core/problems.ts";

const KEYWORDS = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else
  enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long
  namespace new null object operator out override params private protected public readonly ref return sbyte sealed short
  sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using
  virtual void volatile while`.split(/\s+/),
);
const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;
const TYPE = /^[\p{L}_][\p{L}\p{M}\p{N}_.<>,[\] ]*$/u;
const STEP_OPTIONS = ["retry", "timeoutMs", "forEach", "concurrency", "into"] as const;
const ROUTE_OPTIONS = ["when", "if", "max", "onError", "errorMatch"] as const;

export interface WorkflowClass {
  readonly text: string;
  /** The step that each line calls, if any. */
  readonly steps: readonly (Shape | undefined)[];
}

function escaped(name: string): string {
  return KEYWORDS.has(name) ? `@${name}` : name;
}

function lacking(what: string, place: Pick<Diagnostic, "shape" | "connector">): Diagnostic {
  return error("unsupported", `${what}, which a C# workflow cannot have.`, {
    ...place,
    help: "In C#, a workflow is a straight chain. Do this inside a step.",
  });
}

/** Without comments and literals, which may say anything. */
function bareCode({ code = "" }: Shape): string {
  return code.replace(/\/\/.*|\/\*[\s\S]*?\*\/|@\$?"(?:[^"]|"")*"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, " ");
}

function checkFeatures({ shape, routes }: Step): Diagnostic[] {
  const [step, place] = [`Step "${titleOf(shape)}"`, { shape: shape.id }];
  const returnsTask = new RegExp(`\\b(async|\\w*Task)\\b[^;{}()]*\\s@?${methodNameOf(shape)}\\s*\\(`, "u");
  const found = [
    ...STEP_OPTIONS.filter((option) => shape[option] !== undefined).map((option) =>
      lacking(`${step} has \`${option}\``, place),
    ),
    ...routes.flatMap((route) =>
      ROUTE_OPTIONS.filter((option) => route.connector[option] !== undefined).map((option) =>
        lacking(
          `The connector from "${titleOf(shape)}" to "${titleOf(route.to.shape)}" has \`${option}\``,
          faultOn(route),
        ),
      ),
    ),
  ];
  if (ownField(shape, "with") && workflowRunBy(shape) !== undefined) found.push(lacking(`${step} has \`with\``, place));
  if (routes.filter(isPlain).length > 1) found.push(lacking(`${step} has parallel branches`, place));
  if (!holdsSource(shape) && !endsRun(shape) && workflowRunBy(shape) === undefined)
    found.push(lacking(`${step} is of the kind ${shape.kind}`, place));
  if (holdsSource(shape) && returnsTask.test(bareCode(shape)))
    found.push(lacking(`${step} is an asynchronous method`, place));
  return found;
}

/** The body of an iterator runs only as its result is read, and a workflow reads no results. */
function checkIterator({ shape }: Step): Diagnostic[] {
  const head = new RegExp(`\\bIEnumera(ble|tor)\\b[^;{}()]*\\s@?${methodNameOf(shape)}\\s*\\(`, "u");
  const code = holdsSource(shape) ? bareCode(shape) : "";
  if (!head.test(code) || !/\byield\s+(return|break)\b/.test(code)) return [];
  return [
    warning("idle-generator", `Step "${titleOf(shape)}" is an iterator that nothing runs.`, {
      shape: shape.id,
      help: "Make it a `void` method, without `yield`.",
    }),
  ];
}

function callOf(shape: Shape): string {
  const name = workflowRunBy(shape);
  if (name === undefined) return escaped(methodNameOf(shape));
  return `${escaped(toIdentifier(name.replaceAll("$", " "), "pascal", "Workflow"))}.Execute`;
}

/** The part of a workflow's class that has `Execute`. Its steps' shapes hold the other parts. */
export function workflowClass({ shape, steps, triggers, start }: Workflow, diagnostics: Diagnostic[]): WorkflowClass {
  const [name, packet] = [workflowName(shape), packetTypeOf(shape)];
  const faults = [
    ...steps.flatMap(checkFeatures),
    ...triggers.map(({ shape: own }) =>
      error("unsupported", `"${titleOf(own)}" is a trigger, which a C# workflow cannot have.`, { shape: own.id }),
    ),
  ];
  if (!IDENTIFIER.test(name) || !TYPE.test(packet))
    faults.push(
      error("bad-name", `The name or the packet of workflow "${titleOf(shape)}" is not one that C# allows.`, {
        shape: shape.id,
      }),
    );
  diagnostics.push(...faults, ...steps.flatMap(checkIterator));
  if (faults.length > 0) return { text: "", steps: [] };
  const chain = [...reachable(start ? [start] : [], successorsOf)].map((step) => step.shape).filter(canLeadOn);
  const head = [
    "namespace App",
    "{",
    `    public partial class ${escaped(name)}`,
    "    {",
    `        public static ${packet} Execute(${packet} packet)`,
    "        {",
    `            new ${escaped(name)}().ExecuteSteps(packet);`,
    "            return packet;",
    "        }",
    "",
    `        private void ExecuteSteps(${packet} packet)`,
    "        {",
  ];
  const lines = [
    ...head,
    ...chain.map((step) => `            ${callOf(step)}(packet);`),
    "        }",
    "    }",
    "}",
    "",
  ];
  return { text: lines.join("\n"), steps: [...head.map(() => undefined), ...chain] };
}
