import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import type { Plan, Unit } from "../core/plan/types.ts";
import { error, warning } from "../core/problems.ts";
import { missingLibrary } from "./libraries.ts";
import type { CSharpFile, CSharpUnit } from "./sources.ts";
import { declaresType } from "./syntax.ts";

const MESSAGE = /^(?:(.+?)\((\d+),(\d+)\+?\): )?(error|warning) (CS\d+): (.*?)\r?$/gm;
const TYPE_NOT_FOUND = new Set(["CS0012", "CS0234", "CS0246"]);
const ADD_LIBRARY = "If it is in a library, add that to the diagram's `references`.";
const NAME_NOT_FOUND = new Set(["CS0103", "CS0246"]);

/** The assembly, out of a unit's reach, that seems to declare a type. It only words an error that the compiler has found. */
function missingReference(name: string, shape: Shape, unit: Unit, plan: Plan): Diagnostic | undefined {
  const assembly = plan.units.find(
    (other) =>
      other !== unit && !unit.references.has(other) && other.shapes.some(({ code = "" }) => declaresType(code, name)),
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

/** In generated code, the first error of a statement causes the others there, and those in the lines that use its result. */
function withoutEchoes(messages: readonly RegExpExecArray[], files: readonly CSharpFile[]): RegExpExecArray[] {
  const failed = new Set<string>();
  return messages.filter(([, path = "", line, , severity]) => {
    const origins = fileAt(path, files)?.origins;
    if (!origins || severity !== "error") return true;
    const origin = origins[Number(line) - 1];
    const places = origin
      ? [`shape ${origin.shape}`, ...(origin.connector ? [`connector ${origin.connector}`] : [])]
      : [];
    const isEcho = origin ? places.some((place) => failed.has(place)) : failed.has(path);
    failed.add(places.at(-1) ?? path).add(path);
    return !isEcho;
  });
}

function fileAt(path: string | undefined, files: readonly CSharpFile[]): CSharpFile | undefined {
  return files.find((other) => other.path === path?.replaceAll("\\", "/"));
}

/** The compiler's messages, on their shapes and lines. */
export function explainLog(log: string, { unit, files }: CSharpUnit, plan: Plan): Diagnostic[] {
  return withoutEchoes([...log.matchAll(MESSAGE)], files).map(
    ([, path, line, column, severity, code = "", message = ""]) => {
      const quoted = /`(.*?)'/.exec(message)?.[1] ?? "";
      if (code === "CS0006" || code === "CS0009")
        return code === "CS0006" ? missingLibrary(quoted) : error(code, message);
      const plain = (severity === "error" ? error : warning)(code, message);
      const file = fileAt(path, files);
      if (!file?.shape)
        return code === "CS5001"
          ? { ...plain, help: "Add a shape outside the assemblies with a `static void Main()`." }
          : plain;
      const isName = NAME_NOT_FOUND.has(code) && /^[\p{L}\p{N}_]+$/u.test(quoted);
      const advised = TYPE_NOT_FOUND.has(code) && !file.origins ? { ...plain, help: ADD_LIBRARY } : plain;
      const diagnostic = (isName && unit && missingReference(quoted, file.shape, unit, plan)) || advised;
      if (!file.origins)
        return { ...diagnostic, shape: file.shape.id, line: Number(line), column: Math.max(1, Number(column)) };
      const { context, ...place } = file.origins[Number(line) - 1] ?? { shape: file.shape.id };
      return { ...place, ...diagnostic, ...(context && { message: `${context}: ${diagnostic.message}` }) };
    },
  );
}
