import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { oneLine } from "../../../../common/base/text.ts";
import { ownField } from "../../../../common/kinds/traits.ts";
import { warning } from "../problems.ts";
import type { LinkedAssembly, Unit } from "./types.ts";

function hasShapes({ shapes, workflows }: Unit): boolean {
  return shapes.length + workflows.length > 0;
}

/**
 * Finds the assemblies whose members are files. Files import each other by themselves, so the arrows from an assembly
 * that has nothing else order no build, and it is built only if some shape references it.
 */
export function separateLinked(
  all: readonly Unit[],
  diagnostics: Diagnostic[],
): { units: Unit[]; linked: LinkedAssembly[] } {
  const linked = new Map<Unit, LinkedAssembly>();
  for (const unit of all) {
    const { assembly: shape, folder } = unit;
    const patterns = shape && ownField(shape, "files");
    if (shape && patterns) linked.set(unit, { shape, folder, patterns, hasShapes: hasShapes(unit), arrows: new Map() });
  }
  for (const [unit, from] of linked) {
    for (const [target, [connector]] of unit.references) {
      const to = linked.get(target);
      if (to && connector) from.arrows.set(to, connector);
      else if (connector && !from.hasShapes) {
        const message = `The arrow from "${oneLine(unit.label)}" to "${oneLine(target.label)}" has no effect, because files cannot use shapes.`;
        const fix = { title: "Remove the arrow", action: "disconnect", connector: connector.id } as const;
        diagnostics.push(warning("unused-reference", message, { shape: from.shape.id, connector: connector.id, fix }));
      }
    }
    if (!from.hasShapes) unit.references.clear();
  }
  const referenced = new Set(all.flatMap(({ references }) => [...references.keys()]));
  return {
    units: all.filter((unit) => !linked.has(unit) || hasShapes(unit) || referenced.has(unit)),
    linked: [...linked.values()],
  };
}
