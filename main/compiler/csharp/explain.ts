import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { titleOf } from "../../../common/base/text.ts";
import { methodNameOf } from "../../../common/diagram/languages.ts";
import { packetTypeOf, workflowName } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { holdsSource } from "../../../common/kinds/traits.ts";
import type { Plan, Unit } from "../core/plan/types.ts";
import { error, warning } from "../core/problems.ts";
import { missingLibrary } from "./libraries.ts";
import type { CSharpUnit } from "./sources.ts";

const MESSAGE = /^(?:(.+?)\((\d+),(\d+)\+?\): )?(error|warning) (CS\d+): (.*?)\r?$/gm;
const NAME_NOT_FOUND = new Set(["CS0103", "CS0246"]);

/** The assembly, out of a unit's reach, that seems to declare a type. It only words an error that the compiler has found. */
function missingReference(name: string, shape: Shape, unit: Unit, plan: Plan): Diagnostic | undefined {
  const declaration = new RegExp(`\\b(class|struct|interface|enum)\\s+${name}(?![\\p{L}\\p{N}_])`, "u");
  const assembly = plan.units.find(
    (other) =>
      other !== unit && !unit.references.has(other) && other.shapes.some(({ code = "" }) => declaration.test(code)),
  )?.assembly;
  if (!assembly) return undefined;
  const from = unit.assembly ?? shape;
  return error(
    "missing-reference",
    `"${name}" is in assembly "${titleOf(assembly)}", which is not referenced from here.`,
    {
      help: `Draw an arrow from "${titleOf(from)}" to "${titleOf(assembly)}".`,
      fix: { title: `Draw an arrow to "${titleOf(assembly)}"`, action: "connect", from: from.id, to: assembly.id },
    },
  );
}

/** The compiler's messages, on their shapes and lines. */
export function explainLog(log: string, { unit, files }: CSharpUnit, plan: Plan): Diagnostic[] {
  return [...log.matchAll(MESSAGE)].map(([, path, line, column, severity, code = "", message = ""]) => {
    const quoted = /`(.*?)'/.exec(message)?.[1] ?? "";
    if (code === "CS0006" || code === "CS0009")
      return code === "CS0006" ? missingLibrary(quoted) : error(code, message);
    const plain = (severity === "error" ? error : warning)(code, message);
    const file = files.find((other) => other.path === path?.replaceAll("\\", "/"));
    if (!file?.shape)
      return code === "CS5001"
        ? { ...plain, help: "Add a shape outside the assemblies with a `static void Main()`." }
        : plain;
    const step = file.steps?.[Number(line) - 1];
    const isName = NAME_NOT_FOUND.has(code) && /^[\p{L}\p{N}_]+$/u.test(quoted);
    const diagnostic = (isName && missingReference(quoted, file.shape, unit, plan)) || plain;
    if (!file.steps)
      return { ...diagnostic, shape: file.shape.id, line: Number(line), column: Math.max(1, Number(column)) };
    const help =
      step &&
      holdsSource(step) &&
      `The step needs \`public void ${methodNameOf(step)}(${packetTypeOf(file.shape)} packet)\` in the partial class App.${workflowName(file.shape)}.`;
    return { ...(help && { help }), ...diagnostic, shape: (step ?? file.shape).id };
  });
}
