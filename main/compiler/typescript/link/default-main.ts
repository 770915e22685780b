import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Plan } from "../../core/plan/types.ts";
import { warning } from "../../core/problems.ts";
import type { Module } from "../names/module.ts";
import type { Scopes } from "../names/scopes.ts";
import { placeIn } from "../names/scopes.ts";
import { parseModule } from "../syntax/analyze.ts";

/** `export default function main` looks like a program's start, and would silently never be called. */
export function defaultMains(
  modules: readonly Module[],
  { plan, scopes }: { readonly plan: Plan; readonly scopes: Scopes },
): Diagnostic[] {
  if (scopes.exportsOf(plan.root).has("main")) return [];
  return modules.flatMap(({ shape, body, facts }) => {
    if (plan.stepOwners.has(shape.id) || !facts.exports.some(({ name }) => name === "default")) return [];
    const entries = parseModule(body).module.staticExports.flatMap((statement) => statement.entries);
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
