import { dump } from "js-yaml";
import { reachable } from "../../../common/base/graph.ts";
import { listOf, oneLine, titleOf } from "../../../common/base/text.ts";
import { workflowName } from "../../../common/diagram/meaning.ts";
import type { ActionField } from "../../../runtime/deploy/action.ts";
import type { Schema } from "../../../runtime/service/types.ts";
import type { Workflow } from "../../compiler/core/plan/types.ts";
import { error, warning } from "../../compiler/core/problems.ts";
import { specifierFor } from "../../compiler/typescript/names/source-file.ts";
import { findWorkflow } from "../../runner/find-workflow.ts";
import { SOURCE_FOLDER } from "../project/export-layout.ts";
import type { Additions, Site, Target } from "../project/target.ts";
import { approvalsIn } from "../server/obstacles.ts";

const ENTRY = `${SOURCE_FOLDER}/_action/main.ts`;
/** What GitHub takes as the name of an input. It tells no capitals from small letters. */
const INPUT_NAME = /^[a-z_][\w-]*$/i;
/** GitHub evaluates what follows this in any text of an action. */
const EXPRESSION = "$" + "{{";

interface Field extends ActionField {
  readonly isRequired: boolean;
  readonly description: string;
}

function chosenWorkflow({ linked: { plan }, workflows, diagnostics }: Site, wanted?: string): Workflow | undefined {
  const named = workflows.map(({ shape }) => ({ id: shape.id, name: workflowName(shape) }));
  const outer = named.filter(({ id }) => !plan.stepOwners.has(id));
  const [found, rival] = wanted === undefined ? outer : [findWorkflow(wanted, named, plan.diagram)];
  if (found && !rival) return workflows.find(({ shape }) => shape.id === found.id);
  const [message, help] = found
    ? [
        `An action runs one workflow, and the diagram has ${listOf(outer.map(({ name }) => name))}.`,
        "Choose with --workflow.",
      ]
    : ["The diagram has no workflow for an action to run.", "Add one, or export with --target project."];
  diagnostics.push(error("unknown-workflow", message, { help }));
  return undefined;
}

function asText(text: string): string {
  return oneLine(text).replaceAll(EXPRESSION, "$ {{");
}

function fieldsOf({ diagnostics }: Site, { shape }: Workflow, root: Schema): Field[] {
  const definitions = (root.$defs ?? {}) as Record<string, Schema>;
  const resolved = (schema: Schema): Schema => definitions[String(schema.$ref).split("/").at(-1) ?? ""] ?? schema;
  const { properties, required = [], type, anyOf } = resolved(root);
  if (anyOf || (type !== undefined && type !== "object")) {
    const message = `The packet of "${titleOf(shape)}" is not one type of object, so it has no fields to make inputs of.`;
    diagnostics.push(error("unsupported", message, { shape: shape.id }));
  }
  const taken = new Set<string>();
  return Object.entries((properties ?? {}) as Record<string, Schema>).flatMap(([name, schema]) => {
    const isRequired = (required as string[]).includes(name);
    const variable = `INPUT_${name.toUpperCase()}`;
    if (!INPUT_NAME.test(name) || taken.has(variable)) {
      const why = taken.has(variable)
        ? "another differs from it only in capitals"
        : "a name holds only ASCII letters, digits, _ and -";
      const message = `The field ${JSON.stringify(name)} cannot be an input of an action: ${why}.`;
      diagnostics.push((isRequired ? error : warning)("unsupported", message, { shape: shape.id, help: "Rename it." }));
      return [];
    }
    taken.add(variable);
    const own = resolved(schema);
    const isList = [own, ...((own.anyOf ?? []) as Schema[]).map(resolved)].some((choice) => choice.type === "array");
    const description = asText(String(schema.description ?? `The packet's ${name}.`));
    return { name, variable, isList, isRequired, description };
  });
}

/** Inputs reach the program as variables, and so never as a part of a command. */
function metadataOf(title: string, fields: readonly Field[]): string {
  const expression = (text: string): string => `${EXPRESSION} ${text} }}`;
  const outputs = [{ name: "packet", description: "The final packet, as JSON." }, ...fields];
  const steps = [
    {
      name: "Build",
      shell: "bash",
      "working-directory": expression("github.action_path"),
      run: "if [ -f package-lock.json ]; then npm ci --include=dev; else npm install --include=dev; fi\nnpm run build\n",
    },
    {
      name: asText(title),
      id: "workflow",
      shell: "bash",
      env: Object.fromEntries(fields.map(({ name, variable }) => [variable, expression(`inputs.${name}`)])),
      run: 'node --enable-source-maps "$GITHUB_ACTION_PATH/dist/main.mjs"',
    },
  ];
  const action = {
    name: asText(title),
    description: asText(`Runs the workflow ${title}.`),
    inputs: Object.fromEntries(
      fields.map(({ name, description, isRequired }) => [name, { description, required: isRequired }]),
    ),
    outputs: Object.fromEntries(
      outputs.map(({ name, description }) => [
        name,
        { description, value: expression(`steps.workflow.outputs.${name}`) },
      ]),
    ),
    runs: { using: "composite", steps },
  };
  return dump(action, { lineWidth: -1 });
}

function additionsTo(site: Site, wanted: string | undefined): Additions | undefined {
  const { linked, layout, outline, diagnostics } = site;
  const workflow = chosenWorkflow(site, wanted);
  if (!workflow) return undefined;
  const { shape } = workflow;
  const called = reachable([workflow], ({ steps }) =>
    steps.flatMap((step) => linked.actions.of(step).runs?.target ?? []),
  );
  for (const { what, shape: id } of approvalsIn(called)) {
    const help = "Use the required reviewers of a GitHub environment.";
    diagnostics.push(error("unsupported", `This cannot run as an action: ${what}.`, { shape: id, help }));
  }
  for (const trigger of workflow.triggers) {
    const message = `Trigger "${titleOf(trigger.shape)}" has no effect in an action, which its job starts.`;
    diagnostics.push(warning("unsupported", message, { shape: trigger.shape.id }));
  }
  const schema = outline.workflows.find(({ id }) => id === shape.id)?.schema ?? {};
  const fields = fieldsOf(site, workflow, schema);
  const units = [
    linked.plan.root,
    ...linked.plan.units.filter((unit) => unit.assembly && unit.workflows.includes(workflow)),
  ];
  const data = {
    title: outline.title,
    schema,
    fields: fields.map(({ name, variable, isList }) => ({ name, variable, isList })),
  };
  const source = [
    "// Runs the workflow on the action's inputs. It evaluates the program's shapes, without calling `main`.",
    ...units.map((unit) => `import ${specifierFor(ENTRY, layout.indexOf(unit))};`),
    `import { ${workflowName(shape)} as workflow } from ${specifierFor(ENTRY, layout.fileOf(shape))};`,
    'import { runAction } from "../_runtime/deploy/action.ts";',
    "",
    `await runAction({ workflow, ${JSON.stringify(data).slice(1)});`,
  ];
  const files = [["action.yml", metadataOf(titleOf(shape), fields)]] as const;
  return { entry: ENTRY, runtime: ["deploy/action"], sources: [[ENTRY, source.join("\n")]], files };
}

/** `workflow` is a name, a label or an id. It is needed if the diagram has several. */
export function actionTarget(workflow?: string): Target {
  return {
    variant: { traced: true, withoutMain: true, served: true },
    next: "Commit it, and name its folder in a job's step, as in: uses: ./FOLDER",
    additionsTo: (site) => additionsTo(site, workflow),
  };
}
