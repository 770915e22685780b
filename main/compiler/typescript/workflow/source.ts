import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Unit, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import { isType, literal } from "../emit/fields.ts";
import { FileScope } from "../emit/scope.ts";
import { code, line, nest } from "../emit/statements.ts";
import type { Import } from "../names/module.ts";
import type { HelperImport } from "../names/runtime-files.ts";
import type { Actions } from "./actions.ts";
import { Flow } from "./flow.ts";
import { type Printed, print } from "./print.ts";
import { copiedWords } from "./route-code.ts";
import { checkSteps } from "./step-checks.ts";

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

  const flow = new Flow(workflow, actions, scope);
  const start = workflow.start && (steps.find((step) => step.shape.id === plan.variant.startAt) ?? workflow.start);
  const statements = start ? flow.statements(start) : [line("return packet;")];
  if (start) diagnostics.push(...checkSteps(workflow, actions));

  const options = scope.local("options");
  const optional = isDurable ? "" : "?";
  const given = `${options}${optional}.signal`;
  const signal = scope.has("signal") ? scope.local("signal") : given;
  const keyword = steps.some(({ errorRoutes }) => errorRoutes.length > 0) ? "let" : "const";
  let body = [
    ...(scope.has("journal") ? [line(`const ${scope.local("journal")} = ${options}.journal;`)] : []),
    ...(scope.has("signal") ? [line(`const ${signal} = ${given};`)] : []),
    line(`${signal}${optional}.throwIfAborted();`),
    ...(scope.has("step")
      ? [line(`${keyword} ${scope.local("step")} = ${scope.helper("steps", "stepContext")}(${signal});`)]
      : []),
    ...flow.routes.declarations,
    ...statements,
  ];
  const isAsync = isDurable || actions.isAsync(workflow);
  const modifier = isAsync ? "async " : "";
  if (isTraced)
    body = [
      nest(
        `return ${scope.helper("trace", "traceRun")}(${literal(shape.id)}, ${literal(name)}, packet, ${modifier}(${scope.local("run")}) => {`,
        body,
        "});",
      ),
    ];

  const type = [{ text: packetType, field: "packet", shape: shape.id }];
  const second = isDurable
    ? `${options}: ${scope.helper("journal", "DurableOptions")}`
    : `${options}?: ${scope.builtIn("ExecuteOptions")}`;
  const head = code`${modifier}Execute(packet: ${type}, ${second}): ${isAsync ? code`${scope.builtIn("Promise")}<${type}>` : type} {`;
  const printed = print([
    ...scope.moduleImports.map((statement) => line(statement)),
    ...(scope.moduleImports.length > 0 ? [line("")] : []),
    nest(code`export const ${[{ text: name, field: "name", shape: shape.id }]} = {`, [nest(head, body, "},")], "};"),
  ]);
  return { ...printed, imports: scope.imports, helpers: scope.helpers };
}
