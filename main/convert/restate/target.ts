import { groupBy } from "../../../common/base/graph.ts";
import { isWorkflow } from "../../../common/kinds/traits.ts";
import type { Workflow } from "../../compiler/core/plan/types.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import type { Module } from "../../compiler/typescript/names/module.ts";
import { type RuntimeFile, runtimeText } from "../../compiler/typescript/names/runtime-files.ts";
import { type Layout, renamed, specifierFor } from "../../compiler/typescript/names/source-file.ts";
import { generateWorkflow } from "../../compiler/typescript/workflow/source.ts";
import type { Target } from "../project/export.ts";
import type { Carried } from "../project/export-carried.ts";
import { generatedSource } from "../project/export-sources.ts";
import { durablePath, runtimePath, WORKER } from "./layout.ts";
import versions from "./versions.json";
import { servedWorkflows, workerSource } from "./worker.ts";

const RUNTIME: readonly RuntimeFile[] = ["steps", "journal", "packet-log", "thrown", "restate"];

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

export const restateTarget: Target = {
  variant: { withoutMain: true },
  entry: WORKER,
  dependencies: { "@restatedev/restate-sdk": `~${versions.sdk}` },
  *sourcesOf(linked, layout, carried, diagnostics): Iterable<[string, string]> {
    yield [WORKER, workerSource(servedWorkflows(linked.plan, diagnostics), linked, layout)];
    for (const file of RUNTIME) yield [runtimePath(file), runtimeText(file)];
    for (const [unit, modules] of linked.modules) {
      const workflows = new Map(unit.workflows.map((workflow) => [workflow.shape.id, workflow]));
      for (const twin of modules) {
        const workflow = workflows.get(twin.shape.id);
        if (workflow) yield [durablePath(twin.shape, layout), durableSource(workflow, twin, linked, layout, carried)];
      }
    }
  },
};
