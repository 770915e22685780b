import { posix } from "node:path";
import { groupBy } from "../../../../common/base/graph.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { holdsSource, isTrigger } from "../../../../common/kinds/traits.ts";
import type { Unit } from "../../core/plan/types.ts";
import type { Import } from "../names/module.ts";
import { RUNTIME_FOLDER, runtimeText, withImportedFiles } from "../names/runtime-files.ts";
import { type Layout, renamed, type SourceFile, specifierFor } from "../names/source-file.ts";
import type { Linked } from "./link.ts";

function callMain(linked: Linked, from: string, layout: Layout): string[] {
  const main = linked.scopes.exportsOf(linked.plan.root).get("main");
  if (!main || main.kind === "type" || linked.plan.variant.withoutMain) return [];
  const args = main.signature?.arity === 0 ? "" : "process.argv.slice(2)";
  // Without a signature to read, the type of `main` may or may not have the parameter.
  const call =
    main.signature?.arity !== undefined
      ? `await main(${args});`
      : `const start: (args: string[]) => unknown = main;\nawait start(${args});`;
  return [`import { main } from ${specifierFor(from, layout.fileOf(main.shape))};`, "", call];
}

export function runtimePath(file: string, { plan }: Linked, layout: Layout): string {
  return posix.join(posix.dirname(layout.indexOf(plan.root)), RUNTIME_FOLDER, `${file}.ts`);
}

function generateUnit(linked: Linked, unit: Unit, layout: Layout, rootExports: string): SourceFile[] {
  const modules = linked.modules.get(unit) ?? [];
  const index = layout.indexOf(unit);
  const isPrivate = (shape: Shape): boolean =>
    isTrigger(shape) || (holdsSource(shape) && linked.plan.stepOwners.has(shape.id));
  const positions = new Map(modules.map(({ shape }, position) => [shape, position]));
  const forwarded = new Set<string>();

  /**
   * Importing a file evaluates it, which in a cycle would upset the order. The index is being evaluated
   * already, so a value from a later shape is imported through it.
   */
  const route = ({ binding, value }: Import, position: number): { file: string; name: string } => {
    const { name, shape } = binding;
    if (binding.unit !== unit) return { file: layout.indexOf(binding.unit), name };
    if (!value || (positions.get(shape) ?? 0) < position) return { file: layout.fileOf(shape), name };
    if (!isPrivate(shape)) return { file: index, name };
    const alias = `${name}$${positions.get(shape)}`;
    forwarded.add(`export { ${renamed(name, alias)} } from ${specifierFor(index, layout.fileOf(shape))};`);
    return { file: index, name: alias };
  };

  const files = modules.map((module, position): SourceFile => {
    const path = layout.fileOf(module.shape);
    const routed = module.imports.map((item) => {
      const { file, name } = route(item, position);
      return { file, name, local: item.local, value: item.value };
    });
    let imports = "";
    for (const [file, items] of groupBy(routed, (item) => item.file)) {
      const typesOnly = items.every(({ value }) => !value);
      const names = items.map(({ name, local, value }) => (value || typesOnly ? "" : "type ") + renamed(name, local));
      imports += `import ${typesOnly ? "type " : ""}{ ${names.join(", ")} } from ${specifierFor(path, file)};\n`;
    }
    for (const [file, helpers] of groupBy(module.helpers, (helper) => helper.file)) {
      imports += `import { ${helpers.map(({ name, local }) => renamed(name, local)).join(", ")} } from ${specifierFor(path, runtimePath(file, linked, layout))};\n`;
    }
    // Imports are hoisted, so after a shape's own text they leave its lines and columns as they are.
    const [before, after] = module.origins ? [imports && `${imports}\n`, ""] : ["", `\n;\n${imports}`];
    return { path, unit, module, imports, text: before + module.body + after, bodyOffset: before.length };
  });

  const lines = [
    ...[...unit.references.keys()].map((target) => `import ${specifierFor(index, layout.indexOf(target))};`),
    ...modules.map(
      ({ shape }) => `${isPrivate(shape) ? "import" : "export * from"} ${specifierFor(index, layout.fileOf(shape))};`,
    ),
    ...forwarded,
    ...(unit.assembly || !rootExports ? [] : [rootExports]),
    ...(unit.assembly ? [] : callMain(linked, index, layout)),
  ];
  return [...files, { path: index, unit, imports: "", text: `${lines.join("\n") || "export {};"}\n`, bodyOffset: 0 }];
}

/** One source file a shape, one a workflow, one index a unit, and last the runtime's files that those import. */
export function generateSources(linked: Linked, layout: Layout, rootExports = ""): SourceFile[] {
  const files = linked.plan.units.flatMap((unit) => generateUnit(linked, unit, layout, rootExports));
  const used = new Set(files.flatMap(({ module }) => module?.helpers.map(({ file }) => file) ?? []));
  const runtime = withImportedFiles(used).map((file) => ({
    path: runtimePath(file, linked, layout),
    text: runtimeText(file),
    unit: linked.plan.root,
    imports: "",
    bodyOffset: 0,
    isRuntime: true,
  }));
  return [...files, ...runtime];
}
