import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { reachable } from "../../../common/base/graph.ts";
import { workflowName } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import type { Plan } from "../../compiler/core/plan/types.ts";
import { error } from "../../compiler/core/problems.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import { type Layout, renamed, specifierFor } from "../../compiler/typescript/names/source-file.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { DESCRIPTION, durablePath, runtimePath, WORKER } from "./layout.ts";

/** The identifiers that Restate takes as the name of a service. */
const SERVICE_NAME = /^(?!restate|openapi$)([a-z]|_[a-z\d])\w*$/i;

/** The workflows that are not steps of others, by name. */
export function servedWorkflows({ units, stepOwners }: Plan, diagnostics: Diagnostic[]): Map<string, Shape> {
  const served = new Map<string, Shape>();
  for (const { shape } of units.flatMap(({ workflows }) => workflows)) {
    if (stepOwners.has(shape.id)) continue;
    const name = workflowName(shape);
    const problem = served.has(name)
      ? `Two workflows are named "${name}", and Restate knows a workflow by its name alone.`
      : !SERVICE_NAME.test(name) &&
        `Restate cannot serve "${name}": a name holds only ASCII letters, digits and _, does not start with "restate", and is not "openapi".`;
    if (problem) diagnostics.push(error("bad-name", problem, { shape: shape.id, help: "Give it another `name`." }));
    served.set(name, shape);
  }
  if (served.size === 0) {
    const help = "Add one, or export with --target project.";
    diagnostics.push(error("unknown-workflow", "The diagram has no workflow for Restate to run.", { help }));
  }
  return served;
}

/** Any of these may be a class of errors. */
function exportedSubclasses({ code = "" }: Shape): string[] {
  return parseModule(code).program.body.flatMap((statement) => {
    const declared = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
    return declared?.type === "ClassDeclaration" && declared.superClass && declared.id && !declared.declare
      ? declared.id.name
      : [];
  });
}

export function workerSource(
  served: ReadonlyMap<string, Shape>,
  { plan }: Linked,
  layout: Layout,
  hasTriggers: boolean,
): string {
  const units = [plan.root, ...plan.units.filter((unit) => unit !== plan.root && unit.workflows.length > 0)];
  const lines = [
    "// The worker. It evaluates the program's shapes, without calling `main`, and serves its workflows.",
    ...units.map((unit) => `import ${specifierFor(WORKER, layout.indexOf(unit))};`),
  ];
  const taken = new Set<string>();
  const importName = (name: string, file: string): string => {
    let local = name;
    for (let count = 2; taken.has(local); count++) local = name + count;
    taken.add(local);
    lines.push(`import { ${renamed(name, local)} } from ${specifierFor(WORKER, file)};`);
    return local;
  };
  const workflows = [...served].map(([name, shape]) => importName(name, durablePath(shape, layout)));
  const classes = [...reachable(units, ({ references }) => references.keys())]
    .flatMap(({ shapes }) => shapes)
    .flatMap((shape) => exportedSubclasses(shape).map((name) => importName(name, layout.fileOf(shape))));
  const serve = importName("serveWorkflows", runtimePath("restate"));
  const triggers = hasTriggers
    ? `, ${importName("durableTriggers", runtimePath("durable/triggers"))}(${importName("description", DESCRIPTION)})`
    : "";
  const rest = classes.length > 0 || hasTriggers ? `, [${classes.join(", ")}]${triggers}` : "";
  return `${lines.join("\n")}\n\n${serve}({ ${workflows.join(", ")} }${rest});\n`;
}
