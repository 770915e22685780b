import { basename, dirname, join } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { labelOf, listOf, oneLine, positionAt, titleOf } from "../../../../common/base/text.ts";
import { linkedFile } from "../../../../common/diagram/linked-code.ts";
import { packetTypeOf, workflowName } from "../../../../common/diagram/meaning.ts";
import { isPython, isWorkflow } from "../../../../common/kinds/traits.ts";
import { error, warning } from "../../core/problems.ts";
import type { Linked } from "../link/link.ts";
import { filesByPath } from "../link/linked-module.ts";
import type { Module } from "../names/module.ts";
import { placeIn } from "../names/scopes.ts";
import type { SourceFile } from "../names/source-file.ts";
import { explainImport } from "./explain-import.ts";
import type { TypeScriptDiagnostic } from "./type-checker.ts";

/** The ways in which TypeScript says that it cannot find a name. */
export const NAME_NOT_FOUND = new Set([
  2304, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2662, 2663, 2833, 2867, 2868, 18004,
]);

/** These follow from a package's missing types, and go when it is installed. */
const IMPLICIT_ANY = new Set(["TS7006", "TS7031", "TS18046", "TS7026", "TS2875"]);

/** What a tsconfig's options for tidiness report. Code that has these faults does what it says. */
const ONLY_UNTIDY = new Set([
  1294, 4111, 4114, 4115, 4116, 6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027, 7028, 7029, 7030,
]);
/** Asks for `import type` where metadata is emitted file by file, which is not how a build emits it. */
export const TYPE_IN_METADATA = 1272;

export function fullText({ text, messageChain = [] }: TypeScriptDiagnostic, depth = 1): string {
  return [text, ...messageChain.map((inner) => "  ".repeat(depth) + fullText(inner, depth + 1))].join("\n");
}

/** Says why a name that the diagram does export is out of a module's reach. */
function explainMissingName(name: string, { shape, unit }: Module, linked: Linked): Diagnostic | undefined {
  const found = linked.scopes.everywhere(name).filter((binding) => binding.shape !== shape);
  const inAssemblies = found.filter(
    (binding) => binding.unit.assembly && linked.scopes.exportsOf(binding.unit).get(name) === binding,
  );
  const assemblies = [
    ...new Set([
      ...inAssemblies.flatMap((binding) => binding.unit.assembly ?? []),
      ...linked.scopes.linkedAssembliesWith(name),
    ]),
  ];
  const [assembly] = assemblies;
  const here = unit.assembly ? `"${titleOf(unit.assembly)}"` : "the root program";
  if (assembly) {
    const owners = listOf(assemblies.map((owner) => oneLine(labelOf(owner))));
    return error(
      "missing-reference",
      `"${name}" is exported by assembly ${owners}, which ${here} does not reference.`,
      {
        help: `Draw an arrow from "${titleOf(unit.assembly ?? shape)}" to "${titleOf(assembly)}".`,
        fix: {
          title: `Draw an arrow to "${titleOf(assembly)}"`,
          action: "connect",
          from: (unit.assembly ?? shape).id,
          to: assembly.id,
        },
      },
    );
  }
  const [other] = found;
  if (other && !linked.plan.stepOwners.has(other.shape.id)) {
    return error("missing-reference", `"${name}" is exported by the root program, which ${here} cannot reference.`, {
      help: `Move "${titleOf(other.shape)}" into an assembly, and draw an arrow to that.`,
    });
  }
  if (other) {
    return error(
      "private-step",
      `"${name}" is exported by the step "${titleOf(other.shape)}", so only its workflow can use it.`,
      {
        help: "Move it to a shape that is not a step.",
      },
    );
  }
  if (!isWorkflow(shape) || name !== packetTypeOf(shape)) return undefined;
  return error(
    "missing-packet",
    `Workflow "${titleOf(shape)}" runs on a packet of type ${name}, which no shape exports.`,
    {
      help: `Add a shape with \`export interface ${name} {}\`, or name another type as the workflow's \`packet\`.`,
      fix: {
        title: `Add the type ${name}`,
        action: "add-shape",
        beside: shape.id,
        label: name,
        code: `export interface ${name} {\n  \n}\n`,
      },
    },
  );
}

/** The fields that a diagnostic names, so that a form can show it beside them. */
const PLACED_FIELDS = new Set(["use", "with", "into"]);

const VALUE_AS_TYPE = 2749;

/** A label that does not end in "Workflow" gives a workflow and its packet's type one name. */
function explainOwnName(name: string, { shape }: Module): Diagnostic | undefined {
  if (!isWorkflow(shape) || name !== packetTypeOf(shape) || name !== workflowName(shape)) return undefined;
  return error("missing-packet", `Workflow "${titleOf(shape)}" does not say what type its packet has.`, {
    help: 'Set its `packet`, or label it with the type and then "Workflow", as in OrderWorkflow.',
  });
}

function explainJsx({ shape }: Module): Diagnostic {
  return error("needs-tsx", `"${titleOf(shape)}" holds JSX, which only a shape with \`language: tsx\` may.`, {
    shape: shape.id,
    fix: { title: "Allow JSX in this shape", action: "set", changes: [{ shape: shape.id, set: { language: "tsx" } }] },
  });
}

function inLinkedFile(
  { code }: TypeScriptDiagnostic,
  name: string,
  plain: Diagnostic,
  { unit, link }: Module,
  linked: Linked,
): Diagnostic {
  const [owner] = NAME_NOT_FOUND.has(code) ? linked.scopes.everywhere(name) : [];
  if (!owner)
    return explainImport(code, name, plain, linked.plan.diagram, link ? dirname(link.path) : unit.folder) || plain;
  const file = linkedFile(owner.shape);
  const cure =
    file === undefined
      ? `Move the code of "${titleOf(owner.shape)}" to a file too, and import it.`
      : `Import it from ${file}.`;
  return { ...plain, help: `A linked file sees only what it imports. ${cure}` };
}

function inFile(found: TypeScriptDiagnostic, file: SourceFile, linked: Linked): Diagnostic | undefined {
  const { module } = file;
  const isUntidy = ONLY_UNTIDY.has(found.code);
  // The user's tsconfig is no judge of the code that Shapewright adds.
  const isOurs = file.isRuntime ? linked.plan.root.tsconfig !== undefined : isUntidy && (!module || module.origins);
  if (isOurs || found.code === TYPE_IN_METADATA) return undefined;
  if (module?.facts.hasJsx && !file.path.endsWith(".tsx")) return explainJsx(module);
  const plain = (isUntidy ? warning : error)(`TS${found.code}`, fullText(found));
  if (file.isRuntime) return { ...plain, message: `In the runtime's ${basename(file.path)}: ${plain.message}` };
  if (!module) {
    // An index only repeats what linking has reported, except about how `main` is called.
    const main = file.unit.assembly ? undefined : linked.scopes.exportsOf(file.unit).get("main");
    if (!main || found.pos < file.text.lastIndexOf("\n\n")) return undefined;
    return { ...plain, help: "The program starts with main(args: string[]).", ...placeIn(main.shape, main.start, 4) };
  }
  const start = found.pos - file.bodyOffset;
  const name = file.text.slice(found.pos, found.end);
  if (module.link)
    return { ...inLinkedFile(found, name, plain, module, linked), ...placeIn(module.shape, start, name.length) };
  const diagnostic =
    (NAME_NOT_FOUND.has(found.code) && explainMissingName(name, module, linked)) ||
    (found.code === VALUE_AS_TYPE && explainOwnName(name, module)) ||
    explainImport(found.code, name, plain, linked.plan.diagram, module.unit.folder) ||
    plain;
  if (module.isStandIn) return { ...diagnostic, shape: module.shape.id };
  if (!module.origins) return { ...diagnostic, ...placeIn(module.shape, start, found.end - found.pos) };
  const end = found.end - file.bodyOffset;
  const quote = module.quotes?.find(
    (part) => part.context && part.start < end && start < part.start + part.text.length,
  );
  const origin = quote ?? module.origins[positionAt(module.body, start).line - 1];
  const message = origin?.context && diagnostic === plain ? `${origin.context}: ${plain.message}` : diagnostic.message;
  const own = module.imports.filter(({ binding }) => binding.shape.id === origin?.shape);
  // A trigger has two functions.
  const written = module.body.slice(module.body.lastIndexOf("\n", start), module.body.indexOf("\n", start));
  const step =
    quote || origin?.connector
      ? undefined
      : (own.find(({ local }) => written.includes(` ${local} satisfies `)) ?? own[0])?.binding;
  const quoted = quote?.field === "code" && linked.plan.diagram.shapes.get(quote.shape);
  const place = step
    ? placeIn(
        step.shape,
        step.start,
        isPython(step.shape) ? (step.shape.code ?? "").slice(step.start).search(/\W|$/) : step.name.length,
      )
    : quoted
      ? placeIn(
          quoted,
          (quote.within?.offset ?? 0) + Math.max(0, start - quote.start),
          Math.min(end - start, quote.text.length),
        )
      : { shape: origin?.shape ?? module.shape.id };
  const argument = quote && PLACED_FIELDS.has(quote.field) && { field: quote.field, path: quote.path };
  return { ...diagnostic, message, ...place, ...argument, ...(origin?.connector && { connector: origin.connector }) };
}

/** TypeScript's diagnostics in the diagram's terms: on shapes, and about arrows where an arrow is the cure. */
export function explain(
  found: readonly TypeScriptDiagnostic[],
  files: readonly SourceFile[],
  folder: string,
  linked: Linked,
): Diagnostic[] {
  const byPath = filesByPath(found.length > 0 ? files : [], folder);
  const diagnostics = new Map<string, Diagnostic>();
  // Without its packet's type, what else TypeScript says of a workflow's code is noise.
  const untyped = new Set<SourceFile | undefined>();
  for (const item of found) {
    const file = byPath.get(join(item.fileName ?? ""));
    const diagnostic = file && inFile(item, file, linked);
    if (diagnostic && !untyped.has(file)) diagnostics.set(JSON.stringify(diagnostic), diagnostic);
    if (diagnostic?.code === "missing-packet") untyped.add(file);
  }
  const faulty = new Set([...diagnostics.values()].map(({ shape }) => shape));
  const unnoticed = files.flatMap(({ module }) => {
    // The text that follows a shape's own can complete a statement that it left unfinished.
    const fault = module?.facts.syntaxError;
    if (!fault || faulty.has(module.shape.id)) return [];
    return [error("syntax-error", fault.message, placeIn(module.shape, fault.start, fault.end - fault.start))];
  });
  const all = [...diagnostics.values(), ...unnoticed];
  return all.some(({ code }) => code === "not-installed") ? all.filter(({ code }) => !IMPLICIT_ANY.has(code)) : all;
}
