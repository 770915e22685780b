import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { warning } from "../problems.ts";
import { parseModule } from "./analyze.ts";
import type { Linked } from "./link.ts";
import type { Module } from "./module.ts";
import { placeIn } from "./scopes.ts";

/** `export default function main` looks like a program's start, and would silently never be called. */
export function defaultMains(
  modules: readonly Module[],
  { plan, scopes }: Pick<Linked, "plan" | "scopes">,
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
