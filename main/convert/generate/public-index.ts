import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { groupBy } from "../../../common/base/graph.ts";
import { toIdentifier } from "../../../common/base/names.ts";
import { titleOf } from "../../../common/base/text.ts";
import { holdsSource, isTrigger } from "../../../common/kinds/traits.ts";
import { warning } from "../../compiler/core/problems.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import { AMBIENT_NAMES } from "../../compiler/typescript/names/ambient-types.ts";
import type { Module } from "../../compiler/typescript/names/module.ts";
import { type Layout, renamed, specifierFor } from "../../compiler/typescript/names/source-file.ts";

/**
 * What the root's index exports beyond the root's own names: those of each assembly, of each step, and the ambient
 * types in `typesFile`. A name with two meanings keeps the first, and steps that share a name all lose it.
 */
export function furtherExports(
  { plan, modules }: Linked,
  layout: Layout,
  typesFile: string,
  found: Diagnostic[],
): string {
  const index = layout.indexOf(plan.root);
  const isStep = ({ shape }: Module): boolean => holdsSource(shape) && plan.stepOwners.has(shape.id);
  const rankOf = (module: Module): number => (isStep(module) ? 2 : module.unit.assembly ? 1 : 0);
  const all = [...modules.values()].flat().flatMap((module) =>
    (isTrigger(module.shape) ? [] : module.facts.exports).flatMap(({ name: own, kind }) => {
      if (own !== "default") return { own, name: own, kind, module, rank: rankOf(module) };
      // A step's default export goes by its label, unless anything else has that name.
      const name = toIdentifier(titleOf(module.shape), "camel", "step");
      const isFree = !module.facts.exports.some((other) => other.name === name);
      return isStep(module) && isFree ? { own, name, kind, module, rank: 3 } : [];
    }),
  );
  const byName = groupBy(all, ({ name }) => name);
  const exported = all.filter(({ name, module, rank }) => {
    const rival = byName.get(name)?.find((other) => other.module !== module && other.rank <= rank);
    if (!rival) return rank > 0;
    const message = `${index} does not export this "${name}", because "${titleOf(rival.module.shape)}" has one too.`;
    const help = `Import it from ${layout.fileOf(module.shape)}, or rename one of them.`;
    found.push({
      ...warning("not-exported", message, { shape: module.shape.id, help }),
      ...(rank >= 2 && { severity: "hint" }),
    });
    return false;
  });
  const from = (file: string, names: readonly string[]): string =>
    `export { ${names.join(", ")} } from ${specifierFor(index, file)};\n`;
  const ambient = AMBIENT_NAMES.filter((name) => !byName.has(name)).map((name) => `type ${name}`);
  return [
    // An assembly's index evaluates its shapes in their order, whichever of them is then asked for.
    ...plan.units
      .filter((unit) => unit.assembly && !plan.root.references.has(unit))
      .map((unit) => `import ${specifierFor(index, layout.indexOf(unit))};\n`),
    ...[...groupBy(exported, ({ module }) => layout.fileOf(module.shape))].map(([file, names]) =>
      from(
        file,
        names.map(({ own, name, kind }) => `${kind === "type" ? "type " : ""}${renamed(own, name)}`),
      ),
    ),
    from(typesFile, ambient),
  ].join("");
}
