import { basename, dirname, isAbsolute, resolve } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { listOf } from "../../../common/base/text.ts";
import { type Connector, connectorId, type Diagram, type Settings, type Shape } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { patched } from "../../../common/edit/shapes.ts";
import { warning } from "../../compiler/core/problems.ts";
import { realPath, realPlace, slashed } from "../../platform/paths.ts";
import { nearbyTsconfig } from "../../workspace/nearby-tsconfig.ts";
import { layOut } from "../layout-engine.ts";
import { kebabName } from "./export-layout.ts";
import { type Folder, readFolder } from "./import-files.ts";
import { manifestFaults } from "./import-manifest.ts";
import { type SourceModule, unlinkModule } from "./import-module.ts";
import { settleNames, spellNames } from "./import-names.ts";
import { relocateCode } from "./import-paths.ts";
import { publicFace, starter, withoutIdleAliases } from "./import-root.ts";
import { entryOf, type Partition, partition } from "./import-units.ts";
import { findUses } from "./import-uses.ts";

export interface Imported {
  readonly diagram: Diagram;
  /** What could not be converted, or now means something else. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Ids that sort as numbered, because shapes and assemblies are evaluated by id. */
function numbered(prefix: string, index: number, count: number, name: string): string {
  return `${prefix}${String(index + 1).padStart(String(count).length, "0")}-${kebabName(name, "shape")}`;
}

function draw(folder: Folder, plan: Partition, codeOf: (module: SourceModule) => string): Omit<Diagram, "settings"> {
  const { order, parts } = plan;
  const shapes: Shape[] = [];
  const connectors = new Map<string, Connector>();
  const labelOf = ({ path }: SourceModule): string => basename(path).replace(/\.(m?ts|tsx)$/, "");
  const shapeIds = new Map(order.map((module, index) => [module, numbered("s", index, order.length, labelOf(module))]));
  const partIds = new Map(
    parts.map((part, index) => [part, part.label && numbered("a", index, parts.length, part.label)]),
  );
  for (const part of parts) {
    const assembly = partIds.get(part);
    if (assembly) shapes.push({ id: assembly, kind: "assembly", label: part.label });
    for (const [index, [label, members]] of [...part.folders].entries()) {
      const group = part.folders.size > 1 ? numbered(`${assembly}-g`, index, part.folders.size, label) : undefined;
      if (group) shapes.push({ id: group, kind: "group", label, in: assembly });
      for (const module of members) {
        const id = shapeIds.get(module) ?? "";
        const language = module.path.endsWith(".tsx") && ({ language: "tsx" } as const);
        shapes.push({
          id,
          kind: "code",
          label: labelOf(module),
          in: group ?? assembly,
          ...language,
          code: codeOf(module),
        });
      }
    }
    for (const [target, reason] of part.references) {
      const [from, to] = [assembly ?? shapeIds.get(reason) ?? "", partIds.get(target) ?? ""];
      const id = connectorId(from, to, connectors);
      connectors.set(id, { id, from, to });
    }
  }
  if (folder.kept.length > 0) shapes.push({ id: "files", kind: "group", label: "Other files" });
  for (const [index, fields] of folder.kept.entries())
    shapes.push({ ...fields, id: numbered("f", index, folder.kept.length, fields.label ?? ""), in: "files" });
  return { shapes: new Map(shapes.map((shape) => [shape.id, shape])), connectors };
}

/** The one that the code was written for. An export's own holds only what a diagram has anyway. */
function tsconfigOf({ home, exported }: Folder, diagramFolder: string): string | undefined {
  const found = exported ? undefined : nearbyTsconfig(home);
  return found && slashed(diagramFolder, resolve(home, found));
}

/** A folder of TypeScript as a laid-out diagram that is to be saved as `out`. It writes nothing. */
export async function importProject(path: string, out: string): Promise<Imported> {
  const diagnostics = manifestFaults(resolve(path));
  const destination = {
    diagramFolder: realPlace(dirname(resolve(out))),
    dependencies: new Map<string, string>(),
    diagnostics,
  };
  const folder = await readFolder(realPath(resolve(path)), destination.diagramFolder, diagnostics);
  const modules = new Map(
    [...folder.sources].map(([file, code]) => [
      file,
      unlinkModule(file, relocateCode(file, code, folder, destination)),
    ]),
  );
  const entry = folder.exported ? undefined : entryOf(folder, modules);
  const face = entry && (publicFace(entry, modules, folder.path, diagnostics) ?? starter(entry, modules, folder.path));
  if (face) modules.set(face.path, face);
  const uses = new Map([...modules.values()].map((module) => [module, findUses(modules, module)]));
  const plan = partition(folder, modules, uses, entry, face);
  const renames = settleNames(plan, uses);

  const nameOf = (file: { readonly path: string }): string => slashed(folder.path, file.path);
  const report = (code: string, message: string): void => void diagnostics.push(warning(code, message));
  const codes = new Map<SourceModule, string>();
  for (const [module, found] of uses) {
    for (const link of found.missing)
      report("not-converted", `${nameOf(module)} imports "${link.name}", which ${nameOf(link)} does not export.`);
    for (const star of module.stars.filter((specifier) => !isAbsolute(specifier)))
      report(
        "not-converted",
        `${nameOf(module)} exports all of "${star}"; shapes import from there directly instead, and a build does not export it.`,
      );
    for (const [old, fresh] of renames.get(module) ?? [])
      report("renamed", `${nameOf(module)}: "${old}" is now "${fresh}", since it has another meaning in the diagram.`);
    const spelt = spellNames(module, found, renames).trim();
    const code = module === face ? withoutIdleAliases(spelt) : spelt;
    codes.set(
      module,
      `${code || "// This file declared nothing of its own. Arrows do the work of its imports and exports."}\n`,
    );
  }
  if (plan.reordered.length > 0) {
    const files = listOf(plan.reordered.map(nameOf));
    report("changed-meaning", `${files} now run in another order, because an assembly is evaluated as a whole.`);
  }
  if (plan.isIdle) {
    const message = "The diagram runs nothing and exports nothing, because no entry file was found that does.";
    const help = "Name the entry in `bin` or `main` of package.json, or draw an arrow from a new shape to an assembly.";
    diagnostics.push(warning("no-entry", message, { help }));
  }
  if (plan.scripts.length > 1)
    report("changed-meaning", `No file imports ${listOf(plan.scripts.map(nameOf))}, and the diagram runs them all.`);

  const { dependencies } = destination;
  const store = new DiagramStore({
    settings: patched<Settings>(
      {},
      {
        tsconfig: tsconfigOf(folder, destination.diagramFolder),
        dependencies: dependencies.size > 0 ? Object.fromEntries(dependencies) : undefined,
      },
    ),
    ...draw(folder, plan, (module) => codes.get(module) ?? ""),
  });
  await layOut(store, () => true);
  return { diagram: store, diagnostics };
}
