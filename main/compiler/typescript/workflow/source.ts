import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Step, Unit, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import { isType, literal } from "../emit/fields.ts";
import { FileScope } from "../emit/scope.ts";
import { code, line, nest, type Statement } from "../emit/statements.ts";
import type { Import } from "../names/module.ts";
import type { HelperImport } from "../names/runtime-files.ts";
import type { Actions } from "./actions.ts";
import { Flow } from "./flow.ts";
import { cancelCheck } from "./guards.ts";
import { type Printed, print } from "./print.ts";
import { copiedWords } from "./route-code.ts";
import { checkSteps } from "./step-checks.ts";
import { hooksOf, triggerEntry } from "./triggers.ts";

export interface WorkflowSource extends Printed {
  /** The steps' functions. */
  readonly imports: Import[];
  readonly helpers: HelperImport[];
}

function checkedNames(shape: Shape, packet: string, diagnostics: Diagnostic[]): [name: string, packet: string] {
  const refuse = (problem: string, standIn: string): string => {
    diagnostics.push(error("bad-name", problem, { shape: shape.id }));
    return standIn;
  };
  return [
    isIdentifier(workflowName(shape))
      ? workflowName(shape)
      : refuse(`The name of workflow "${titleOf(shape)}" is not an identifier.`, "Workflow"),
    isType(packet) ? packet : refuse(`The packet of workflow "${titleOf(shape)}" is not a type.`, "never"),
  ];
}

/** The statements of a run that begins at a step. */
function bodyFrom(start: Step | undefined, workflow: Workflow, actions: Actions, scope: FileScope): Statement[] {
  scope.startFunction();
  const flow = new Flow(workflow, actions, scope);
  const statements = start ? flow.statements(start) : [line("return packet;")];
  const options = scope.local("options");
  const optional = scope.isDurable ? "" : "?";
  const given = `${options}${optional}.signal`;
  const signal = scope.has("signal") ? scope.local("signal") : given;
  const keyword = workflow.steps.some(({ errorRoutes }) => errorRoutes.length > 0) ? "let" : "const";
  const { tokenBudget } = workflow.shape;
  return [
    ...(tokenBudget === undefined
      ? []
      : [line(`${options} = ${scope.helper("models/budget", "withTokenBudget")}(${options}, ${tokenBudget});`)]),
    ...(scope.has("journal") ? [line(`const ${scope.local("journal")} = ${options}.journal;`)] : []),
    ...(scope.has("signal") ? [line(`const ${signal} = ${given};`)] : []),
    line(cancelCheck(signal, scope.isDurable)),
    ...(scope.has("step")
      ? [line(`${keyword} ${scope.local("step")} = ${scope.helper("steps", "stepContext")}(${signal});`)]
      : []),
    ...flow.routes.declarations,
    ...statements,
  ];
}

/** The durable variant is never traced, since a replay would report its steps again. */
export function generateWorkflow(workflow: Workflow, unit: Unit, actions: Actions, isDurable = false): WorkflowSource {
  const { scopes, diagnostics, plan } = actions.context;
  const isTraced = actions.context.isTraced && !isDurable;
  const { shape, steps } = workflow;
  const [name, packetType] = checkedNames(shape, actions.packetOf(shape, unit), diagnostics);
  const called = steps.flatMap((step) => actions.of(step).runs?.name ?? []);
  const reserved = [name, ...packetType.split(/[^\p{ID_Continue}$]+/u), ...called, ...copiedWords(workflow)];
  const scope = new FileScope(
    { isTraced, isDurable, diagnostics, packetType },
    reserved,
    (word) => scopes.resolve(word, shape, unit).length > 0,
  );

  const type = [{ text: packetType, field: "packet", shape: shape.id }];
  const isAsync = isDurable || actions.isAsync(workflow);
  const modifier = isAsync ? "async " : "";
  const executeFrom = (start: Step | undefined): Statement => {
    const body = bodyFrom(start, workflow, actions, scope);
    const options = scope.local("options");
    const traced = (): Statement =>
      nest(
        `return ${scope.helper("trace", "traceRun")}(${literal(shape.id)}, ${literal(name)}, packet, ${modifier}(${scope.local("run")}) => {`,
        body,
        `}, ${options});`,
      );
    const second = isDurable
      ? `${options}: ${scope.helper("journal", "DurableOptions")}`
      : `${options}?: ${scope.builtIn("ExecuteOptions")}`;
    const head = code`${modifier}Execute(packet: ${type}, ${second}): ${isAsync ? code`${scope.builtIn("Promise")}<${type}>` : type} {`;
    return nest(head, isTraced ? [traced()] : body, "},");
  };

  const start = workflow.start && (steps.find((step) => step.shape.id === plan.variant.startAt) ?? workflow.start);
  const members = [executeFrom(start)];
  if (start) diagnostics.push(...checkSteps(workflow, actions));
  const reported = diagnostics.length;
  const ways = workflow.triggers.map((trigger) => ({
    trigger,
    execute: start && trigger.start !== start ? executeFrom(trigger.start) : line("Execute: this.Execute,"),
  }));
  // A step that two ways in reach is written twice, and its faults are told once.
  const told = new Set(diagnostics.slice(0, ways.length > 0 ? reported : 0).map((one) => JSON.stringify(one)));
  diagnostics.push(...diagnostics.splice(reported).filter((one) => told.size < told.add(JSON.stringify(one)).size));
  const entries = ways.map(({ trigger, execute }) =>
    triggerEntry(trigger, hooksOf(trigger, unit, actions.context), execute, { scope, packet: type }),
  );
  // As a getter it needs no trigger's code while the modules are still being evaluated.
  if (entries.length > 0) members.push(nest("get triggers() {", [nest("return {", entries, "};")], "},"));
  const printed = print([
    ...scope.moduleImports.map((statement) => line(statement)),
    ...(scope.moduleImports.length > 0 ? [line("")] : []),
    nest(code`export const ${[{ text: name, field: "name", shape: shape.id }]} = {`, members, "};"),
  ]);
  return { ...printed, imports: scope.imports, helpers: scope.helpers };
}
