// Pyright's findings, in the diagram's terms.
import type * as Lsp from "vscode-languageserver-protocol";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { nearestName } from "../../../common/base/names.ts";
import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { installCommand, type Python } from "../../../runtime/python/find.ts";
import { fromLsp } from "../typescript/language/positions.ts";
import type { Linked } from "../typescript/link/link.ts";
import type { Program } from "./program.ts";
import type { UnitTypes } from "./shared-types.ts";
import { inShape } from "./view.ts";

export interface Findings {
  readonly program: Program;
  readonly linked: Linked;
  readonly python?: Python;
  readonly types: UnitTypes;
}

function missingField(message: string, { fields }: UnitTypes): string | undefined {
  const [, key, type] = /"(.*)" is (?:an undefined item|not a defined key) in (?:type )?"(\w+)"/.exec(message) ?? [];
  if (key === undefined) return undefined;
  const known = fields.get(type ?? "");
  const meant = nearestName(key, known?.map((field) => field.key) ?? []);
  if (meant) return `Did you mean "${meant}"?`;
  return known && `Correct the name, or add the field to ${type} in TypeScript.`;
}

function missingName(name: string, { program, linked }: Findings): string | undefined {
  const owner = [...program.ofShapes].find(
    ([, { facts }]) => facts.bound.has(name) && facts.bound.get(name)?.name !== "ImportStatement",
  );
  if (owner && program.isStep(owner[1]))
    return `It belongs to the step "${titleOf(owner[0])}". Move it to a Python shape that is no step.`;
  const [binding] = linked.scopes.everywhere(name);
  const home = owner?.[0] ?? (binding?.kind === "type" ? binding.shape : undefined);
  if (home) return `It is in "${titleOf(home)}", which this assembly does not reference.`;
  return binding && `"${titleOf(binding.shape)}" exports it in TypeScript, of which Python sees only the types.`;
}

export function explain(found: Lsp.Diagnostic, shape: Shape, findings: Findings): Diagnostic[] {
  const [range, message] = [inShape(fromLsp(found.range)), `${found.message}`.replaceAll("\u00a0", " ")];
  // Hints only grey out text, and it is the added line that keeps a `__future__` import from being the first.
  if (!range || (found.severity ?? 1) > 2 || message.includes("__future__ must be")) return [];
  const severity = found.severity === 2 ? "warning" : "error";
  const plain = { code: `${found.code ?? "syntax-error"}`, severity, message, shape: shape.id, ...range } as const;
  const [, name = ""] = /"([^"]*)"/.exec(message) ?? [];
  const { python, types } = findings;
  if (found.code === "reportMissingImports" || found.code === "reportMissingModuleSource") {
    if (!python) return [];
    const help = `Install its package, as in: ${installCommand(python, name.replace(/\..*/, ""))}`;
    return [{ ...plain, code: "missing-module", message: `Python has no module named "${name}".`, help }];
  }
  const help = found.code === "reportUndefinedVariable" ? missingName(name, findings) : missingField(message, types);
  return [help ? { ...plain, help } : plain];
}
