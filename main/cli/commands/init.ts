import { UsageError } from "../../platform/usage-error.ts";
import { createDiagram, EMPTY_TEMPLATE, templateNames } from "../../workspace/templates.ts";
import { createPack } from "../../workspace/toolbox/new-pack.ts";
import { EXIT } from "../status.ts";

interface InitOptions {
  readonly template: string;
  readonly pack?: boolean;
}

export default async function init(file: string | undefined, { template, pack }: InitOptions): Promise<number> {
  if (pack) {
    if (file === undefined) throw new UsageError("Give the pack a name, as in: shapewright init my-steps --pack");
    if (template !== "hello") throw new UsageError("A pack has no template. Leave out --template or --pack.");
    console.log(await createPack(file));
    return EXIT.ok;
  }
  const names = await templateNames();
  if (!names.includes(template))
    throw new UsageError(`There is no template "${template}". They are ${names.join(", ")}.`);
  const name = file ?? (template === EMPTY_TEMPLATE ? "diagram" : template);
  const path = /\.shapes$/i.test(name) ? name : `${name}.shapes`;
  await createDiagram(path, template);
  console.log(path);
  return EXIT.ok;
}
