import { UsageError } from "../../platform/usage-error.ts";
import { createDiagram, EMPTY_TEMPLATE, templateNames } from "../../workspace/templates.ts";
import { EXIT } from "../status.ts";

export default async function init(file: string | undefined, { template }: { template: string }): Promise<number> {
  const names = await templateNames();
  if (!names.includes(template))
    throw new UsageError(`There is no template "${template}". They are ${names.join(", ")}.`);
  const name = file ?? (template === EMPTY_TEMPLATE ? "diagram" : template);
  const path = /\.shapes$/i.test(name) ? name : `${name}.shapes`;
  await createDiagram(path, template);
  console.log(path);
  return EXIT.ok;
}
