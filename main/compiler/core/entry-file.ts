// A diagram's `main` names a file that starts the program. A shape that only the compiler sees imports it.
import { posix, resolve } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { isFile, slashed } from "../../platform/paths.ts";
import type { Plan } from "./plan/types.ts";
import { error, warning } from "./problems.ts";

/** It sorts after the usual ids, and so is evaluated last. */
const ENTRY_SHAPE = "~main";

/** The path among the file shapes of a `main` that is a Python file, which is then the whole program. */
export function pythonEntryOf(diagram: Diagram): string | undefined {
  const { main = "" } = diagram.settings;
  const isPython = /\.py$/i.test(main) && languageNameOf(diagram) === "typescript";
  return isPython ? posix.normalize(main.replaceAll("\\", "/")) : undefined;
}

export function withEntryFile(plan: Plan): Plan {
  const { diagram, root, variant } = plan;
  const { main } = diagram.settings;
  if (main === undefined || variant.withoutMain || languageNameOf(diagram) !== "typescript" || pythonEntryOf(diagram))
    return plan;
  const path = resolve(root.folder, main);
  const specifier = `./${slashed(root.folder, path)}`.replace(/^\.\/(?=\.\.\/)/, "");
  root.shapes.push({ id: ENTRY_SHAPE, kind: "code", label: "entry", code: `import ${JSON.stringify(specifier)};\n` });
  return { ...plan, entry: { path, specifier } };
}

export function checkEntryFile({ diagram, root }: Plan): Diagnostic[] {
  const { main } = diagram.settings;
  if (main === undefined || pythonEntryOf(diagram)) return [];
  const fix = { title: "Remove `main`", action: "set", changes: [{ unset: ["main"] }] } as const;
  if (languageNameOf(diagram) !== "typescript")
    return [warning("ignored-field", "`main` has no effect in a C# diagram.", { fix })];
  const help = "`main` is a path from the diagram's folder.";
  return isFile(resolve(root.folder, main))
    ? []
    : [error("missing-file", `The entry file ${main} does not exist.`, { help, fix })];
}

/** What is said of the hidden shape is said of the diagram. That its file is missing has been said already. */
export function withoutEntryShape(diagnostic: Diagnostic): Diagnostic[] {
  const { shape, code, severity, message, help } = diagnostic;
  if (shape !== ENTRY_SHAPE) return [diagnostic];
  return code === "TS2882" ? [] : [{ code, severity, message, help }];
}
