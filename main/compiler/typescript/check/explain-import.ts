import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { packageOf } from "../../../../common/base/packages.ts";
import type { Diagram } from "../../../../common/diagram/model.ts";
import { installedVersion } from "../../../workspace/packages/installed.ts";
import { warning } from "../../core/problems.ts";

const NOT_FOUND = new Set([2307, 2882]);
const UNTYPED = 7016;

/** Restates TypeScript's complaint about an imported package, if it is one. `quoted` is the specifier in its quotes. */
export function explainImport(
  code: number,
  quoted: string,
  plain: Diagnostic,
  { settings }: Diagram,
  folder: string,
): Diagnostic | undefined {
  const name = NOT_FOUND.has(code) || code === UNTYPED ? packageOf(quoted.slice(1, -1)) : undefined;
  if (name === undefined) return undefined;
  if (code === UNTYPED)
    return warning("untyped-package", `The package "${name}" has no types, so what it exports is \`any\`.`);
  if (!Object.hasOwn(settings.dependencies ?? {}, name))
    return { ...plain, fix: { title: `Add the package ${name}`, action: "install", add: name } };
  if (installedVersion(folder, name)) return undefined;
  return warning("not-installed", `The package "${name}" is not installed yet, so its uses are not checked.`, {
    help: "A build installs it.",
    fix: { title: "Install packages", action: "install" },
  });
}
