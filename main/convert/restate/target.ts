import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { groupBy } from "../../../common/base/graph.ts";
import { titleOf } from "../../../common/base/text.ts";
import { workflowName } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { confirmsAny } from "../../../common/kinds/llm/tools.ts";
import { isWorkflow, ownField } from "../../../common/kinds/traits.ts";
import type { Workflow } from "../../compiler/core/plan/types.ts";
import { error, warning } from "../../compiler/core/problems.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import type { Module } from "../../compiler/typescript/names/module.ts";
import { type Layout, renamed, specifierFor } from "../../compiler/typescript/names/source-file.ts";
import { serviceSource } from "../../compiler/typescript/service/source.ts";
import { generateWorkflow } from "../../compiler/typescript/workflow/source.ts";
import type { Carried } from "../project/export-carried.ts";
import { generatedSource } from "../project/export-sources.ts";
import type { Additions, Site, Target } from "../project/target.ts";
import { watchesIn } from "../server/obstacles.ts";
import { DESCRIPTION, durablePath, runtimePath, WORKER } from "./layout.ts";
import versions from "./versions.json";
import { servedWorkflows, workerSource } from "./worker.ts";

/** `twin` is the workflow's ordinary module, which has resolved the names that both use. */
function durableSource(
  workflow: Workflow,
  twin: Module,
  { actions }: Linked,
  layout: Layout,
  carried: Carried,
): string {
  const { body, imports, helpers } = generateWorkflow(workflow, twin.unit, actions, true);
  const called = new Set(workflow.steps.flatMap((step) => actions.of(step).runs?.name ?? []));
  const free = new Set(actions.context.analyzer.factsOf(body).uses.map(({ name }) => name));
  const shared = twin.imports.filter(
    ({ local, isStep }) => !isStep && free.has(local) && !imports.some((own) => own.local === local),
  );
  const names = [
    ...[...shared, ...imports].map(({ binding: { shape, name }, local, value }) => ({
      file: isWorkflow(shape) && called.has(name) ? durablePath(shape, layout) : layout.fileOf(shape),
      text: (value ? "" : "type ") + renamed(name, local),
    })),
    ...helpers.map(({ file, name, local }) => ({
      file: runtimePath(file),
      text: (file === "journal" ? "type " : "") + renamed(name, local),
    })),
  ];
  const path = durablePath(workflow.shape, layout);
  const lines = [...groupBy(names, ({ file }) => file)].map(([file, own]) => {
    const list = own.map(({ text }) => text).join(", ");
    const clause = own.every(({ text }) => text.startsWith("type "))
      ? `type { ${list.replaceAll(/(^|, )type /g, "$1")} }`
      : `{ ${list} }`;
    return `import ${clause} from ${specifierFor(path, file)};\n`;
  });
  return `${lines.join("")}\n${generatedSource(body, workflow.shape, path, carried)}`;
}

/** The routes and the schedules, with the durable code of the workflows that Restate knows. */
function descriptionSource(
  { linked, layout, outline, workflows, diagnostics }: Site,
  served: readonly Shape[],
): string {
  const nested = workflows.filter(({ shape }) => !served.includes(shape)).flatMap(({ triggers }) => triggers);
  const obstacles = [
    ...watchesIn(workflows),
    ...nested.map(({ shape }) => ({
      what: `trigger "${titleOf(shape)}" is in a workflow that is itself a step`,
      shape: shape.id,
    })),
  ];
  for (const { what, shape } of obstacles) {
    const help = "Remove it, or export with --target server.";
    diagnostics.push(error("unsupported", `This cannot run on Restate: ${what}.`, { shape, help }));
  }
  const known = served.flatMap((shape) =>
    outline.workflows
      .filter(({ id }) => id === shape.id)
      .map((workflow) => ({ ...workflow, name: workflowName(shape) })),
  );
  const durable = { ...layout, fileOf: (shape: Shape) => durablePath(shape, layout) };
  return serviceSource({ ...outline, workflows: known }, linked, durable, DESCRIPTION);
}

/** A model step is one entry in the journal, so it cannot wait for a person on the way. */
function confirmWarnings({ workflows }: Site): Diagnostic[] {
  const steps = workflows.flatMap(({ steps }) => steps.map(({ shape }) => shape));
  return steps
    .filter((shape) => confirmsAny(ownField(shape, "tools")))
    .map((shape) =>
      warning(
        "unsupported",
        `On Restate, step "${titleOf(shape)}" fails if its model calls a tool that has \`confirm\`.`,
        {
          shape: shape.id,
          help: "Let the model propose the call, and follow it with an approval step.",
        },
      ),
    );
}

function additionsTo(site: Site): Additions {
  const { linked, layout, carried, diagnostics } = site;
  const served = servedWorkflows(linked.plan, diagnostics);
  diagnostics.push(...confirmWarnings(site));
  const hasTriggers = site.workflows.some(({ triggers }) => triggers.length > 0);
  const sources = new Map([[WORKER, workerSource(served, linked, layout, hasTriggers)]]);
  if (hasTriggers) sources.set(DESCRIPTION, descriptionSource(site, [...served.values()]));
  for (const [unit, modules] of linked.modules) {
    const workflows = new Map(unit.workflows.map((workflow) => [workflow.shape.id, workflow]));
    for (const twin of modules) {
      const workflow = workflows.get(twin.shape.id);
      if (workflow)
        sources.set(durablePath(twin.shape, layout), durableSource(workflow, twin, linked, layout, carried));
    }
  }
  const runtime = ["steps", "restate", ...(hasTriggers ? ["durable/triggers"] : [])];
  return { entry: WORKER, dependencies: { "@restatedev/restate-sdk": `~${versions.sdk}` }, runtime, sources };
}

export const restateTarget: Target = {
  variant: { withoutMain: true },
  next: "Run it there with: npm install && npm start\nThen register the worker with Restate: restate deployments register http://127.0.0.1:9080",
  additionsTo,
};
