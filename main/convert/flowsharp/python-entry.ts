import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine } from "../../../common/base/text.ts";
import { labelOf, type Shape } from "../../../common/diagram/model.ts";
import { kindOf } from "../../../common/kinds/traits.ts";
import { warning } from "../../compiler/core/problems.ts";

const COMMENT_OR_TEXT = /#.*|"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const ONLY_PYTHON_2 = /^[ \t]*print[ \t]+[\w"]|(?<![\w.])(?:xrange|raw_input)\(/m;

/** FlowSharp runs whichever Python file is selected. Here it is the one that looks most like a program. */
export function pythonEntryAmong(shapes: readonly Shape[]): { main?: string; diagnostics: Diagnostic[] } {
  const files = shapes
    .filter((shape) => kindOf(shape).code?.is === "text" && /\.py$/i.test(labelOf(shape)) && shape.code?.trim())
    .map((shape) => ({
      name: labelOf(shape),
      hasGuard: /^if __name__\b/m.test(shape.code ?? ""),
      bare: (shape.code ?? "").replace(COMMENT_OR_TEXT, (found) => (found.startsWith("#") ? "" : '""')),
    }));
  const imported = new Set(
    files
      .flatMap(({ bare }) => bare.match(/^[ \t]*(?:from \S+|import .*)/gm) ?? [])
      .flatMap((line) => line.split(/\W+/)),
  );
  const open = files.filter(({ name }) => !imported.has(name.slice(0, -".py".length)));
  const main = (open.find(({ hasGuard }) => hasGuard) ?? open[0] ?? files[0])?.name;
  const old = files.find(({ bare }) => ONLY_PYTHON_2.test(bare));
  const diagnostics: Diagnostic[] = [];
  if (main && files.length > 1)
    diagnostics.push({
      code: "entry-file",
      severity: "hint",
      message: `${oneLine(main)} starts the program. To run another file, name it in \`main\`.`,
    });
  if (old)
    diagnostics.push(
      warning(
        "python-2",
        `${oneLine(old.name)} is written for Python 2. To run it unchanged, set SHAPEWRIGHT_PYTHON to python2.`,
      ),
    );
  return { main, diagnostics };
}
