import { workflowName } from "../../../../common/diagram/meaning.ts";
import type { ServiceOutline } from "../../../../runtime/service/types.ts";
import { literal } from "../emit/fields.ts";
import { runtimePath } from "../link/generate.ts";
import type { Linked } from "../link/link.ts";
import { type Layout, specifierFor } from "../names/source-file.ts";

/** A module at `path` that evaluates the program's shapes, and exports the `description` that `createService` takes. */
export function serviceSource(outline: ServiceOutline, linked: Linked, layout: Layout, path: string): string {
  const { root, units } = linked.plan;
  const shapes = units.flatMap(({ workflows }) => workflows.map(({ shape }) => shape));
  const indexes = [root, ...units.filter((unit) => unit !== root && unit.workflows.length > 0)].map(layout.indexOf);
  const imports = [...indexes.map((index) => `import ${specifierFor(path, index)};`)];
  const entries = outline.workflows.map(({ id, ...rest }, index) => {
    const shape = shapes.find((one) => one.id === id);
    if (!shape) throw new Error(`The outline has a workflow ${id}, which the diagram lacks.`);
    const local = `workflow${index + 1}`;
    imports.push(`import { ${workflowName(shape)} as ${local} } from ${specifierFor(path, layout.fileOf(shape))};`);
    return `{ id: ${literal(id)}, code: ${local}, ${JSON.stringify(rest).slice(1)}`;
  });
  const types = specifierFor(path, runtimePath("service/types", linked, layout));
  return [
    "// The workflows and the triggers that the service has, and the JSON Schemas of their packets.",
    ...imports,
    `import type { ServiceDescription } from ${types};`,
    "",
    `export const description: ServiceDescription = { title: ${literal(outline.title)}, workflows: [${entries.join(", ")}] };`,
    "",
  ].join("\n");
}
