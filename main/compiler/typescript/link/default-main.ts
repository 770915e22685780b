import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Plan } from "../../core/plan/types.ts";
import { warning } from "../../core/problems.ts";
import type { Module } from "../names/module.ts";
import type { Scopes } from "../names/scopes.ts";
import { placeIn } from "../names/scopes.ts";
import { parseModule } from "../syntax/analyze.ts";

/** `export default function main` looks like a program's start, and would silently never be called. Nor would a generator run. */
export function defaultMains(
  modules: readonly Module[],
  { plan, scopes }: { readonly plan: Plan; readonly scopes: Scopes },
): Diagnostic[] {
  const main = scopes.exportsOf(plan.root).get("main");
  if (main?.signature?.generator)
    return [
      warning("idle-generator", "This `main` is a generator, so calling it runs none of its code.", {
        help: "Give it another name, and loop over it in a plain `main`.",
        ...placeIn(main.shape, main.start, "main".length),
      }),
    ];
  if (main) return [];
  return modules.flatMap(({ shape, facts }) => {
    if (plan.stepOwners.has(shape.id) || !facts.exports.some(({ name }) => name === "default")) return [];
    const entries = parseModule(shape.code ?? "").module.staticExports.flatMap((statement) => statement.entries);
    const found = entries.find(
      ({ exportName, localName }) => exportName.kind === "Default" && localName.name === "main",
    );
    if (!found) return [];
    const place = placeIn(shape, found.localName.start ?? 0, "main".length);
    return warning("default-main", "This `main` is a default export, so the program does not start with it.", {
      help: "Export it by name: export function main().",
      ...place,
    });
  });
}
