// Gives extracted steps a packet type of their own, with only the fields that they touch.

import { join } from "node:path";
import { SymbolFlags, type Type } from "typescript/async";
import { groupBy } from "../../../../common/base/graph.ts";
import { isPropertyName, toIdentifier } from "../../../../common/base/names.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Extraction } from "../../../../common/edit/extract-workflow.ts";
import type { Step } from "../../core/plan/types.ts";
import { addingField, type Checked, type Declared, declarationOf } from "../check/type-declarations.ts";
import { textOf } from "../emit/statements.ts";
import { packetTypeIn } from "../probes/packet-schemas.ts";
import { definedText, fieldText, typeText } from "../probes/type-text.ts";
import { type PacketUse, packetTypeSpan, packetUseIn, packetUseOf } from "../syntax/packet-use.ts";
import { applyEdits, type Edit, replacing } from "../syntax/tree.ts";
import { callOf } from "../workflow/actions.ts";
import { filledFields } from "../workflow/filled-fields.ts";
import type { Part } from "./step-boundary.ts";
import { type PlacedStep, scratchScope } from "./step-site.ts";

type ShapeEdit = Edit & { readonly shape: Shape };

interface Touch {
  readonly step: Step;
  readonly read: ReadonlySet<string>;
  readonly written: ReadonlySet<string>;
  /** Those that its own code assigns, perhaps with `undefined`. */
  readonly assigned: ReadonlySet<string>;
  readonly edits: readonly ShapeEdit[];
}

interface Field {
  readonly name: string;
  readonly declaration: string;
  readonly isPassed: boolean;
  /** What follows its name where the caller takes it back. Absent if the steps do not write it. */
  readonly back?: "" | "!";
}

/** The first field of a path, or "" for the packet itself. */
function fieldOf(path: string): string {
  return path.split(".")[1] ?? "";
}

/** What a step does to the packet, or why that is not known. `type` is the name that its code is to give the packet. */
function touchOf(step: Step, part: Part, type: string, first: PlacedStep, { linked }: Checked): Touch | string {
  const { binding, sets = [], use } = linked.actions.of(step);
  const { shape } = step;
  const scope = scratchScope(first, linked);
  const { code = "" } = shape;
  const span = binding && packetTypeSpan(code, binding.start);
  const isPlain = span === null || (span && code.slice(span.start, span.end) === scope.packetType);
  if (binding && (use || !isPlain || shape.file !== undefined))
    return `the function of "${titleOf(shape)}" cannot be given another type`;
  const call = packetUseIn(textOf(callOf(step, linked.actions, scope, false).code));
  // What these do with the packet that they are handed is known.
  const handedOver = binding || sets.length > 0 ? call.read.indexOf("packet") : -1;
  const own = binding && packetUseOf(code, binding.start);
  const all = [
    { ...call, read: call.read.filter((_, index) => index !== handedOver) },
    ...part.routes.flatMap(({ from, connector }) => (from === step && connector.if ? packetUseIn(connector.if) : [])),
    ...(own ? [own] : []),
  ];
  const replaced = ({ assigned }: PacketUse): string[] =>
    assigned.flatMap((path) => (path.split(".").length === 2 ? fieldOf(path) : []));
  const needed = ({ read, changed, assigned }: PacketUse): string[] =>
    [...read, ...changed, ...assigned.filter((path) => path.split(".").length > 2)].map(fieldOf);
  const [read, written] = [new Set(all.flatMap(needed)), new Set([...sets, ...all.flatMap(replaced)])];
  if (read.has("")) return `"${titleOf(shape)}" uses the packet as a whole`;
  const edits = span ? [{ ...replacing(span, type), shape }] : [];
  return { step, read, written, assigned: new Set(own && replaced(own)), edits };
}

async function fieldsOf(
  touches: readonly Touch[],
  { graph }: Part,
  first: PlacedStep,
  outer: { readonly type: Type; readonly declared: Declared },
  { linked: { actions }, project: { checker } }: Checked,
): Promise<Field[]> {
  const originals = new Map([...graph.copies].map(([step, copy]) => [copy, step]));
  const filled = filledFields({ start: graph.start, steps: [...originals.keys(), graph.exit] }, (copy) => {
    const step = originals.get(copy);
    return step ? actions.storesOf(step) : new Map();
  });
  const fields: Field[] = [];
  for (const property of await checker.getPropertiesOfType(outer.type)) {
    const { name } = property;
    const [readers, isWritten] = [
      touches.filter(({ read }) => read.has(name)),
      touches.some(({ written }) => written.has(name)),
    ];
    if (readers.length === 0 && !isWritten) continue;
    const mayLack = Boolean(property.flags & SymbolFlags.Optional);
    const isKept = !touches.some(({ assigned }) => assigned.has(name));
    const isGiven = !mayLack || (isKept && actions.filledAt(first.step).has(name));
    const isFilledAt = (copy?: Step): boolean => Boolean(copy && filled.get(copy)?.has(name));
    const isMadeHere =
      mayLack && isFilledAt(graph.exit) && readers.every(({ step }) => isFilledAt(graph.copies.get(step)));
    const type = await (mayLack ? definedText : typeText)(await checker.getTypeOfSymbol(property), outer.declared.site);
    const isOptional = isMadeHere || !isGiven;
    const back = isOptional && isKept && isFilledAt(graph.exit) ? "!" : "";
    fields.push({
      name,
      declaration: fieldText(name, isOptional, type),
      isPassed: !isMadeHere,
      ...(isWritten && { back }),
    });
  }
  return fields;
}

function member(owner: string, name: string): string {
  return isPropertyName(name) ? `${owner}.${name}` : `${owner}[${JSON.stringify(name)}]`;
}

/** The packet's type is to be called `name`. Where the steps must keep their caller's packet, it gives the reason. */
export async function ownPacket(
  name: string,
  part: Part,
  first: PlacedStep,
  checked: Checked,
): Promise<Pick<Extraction, "changes" | "with" | "into" | "back"> | string> {
  const { checker } = checked.project;
  const found = [...part.graph.copies.keys()].map((step) => touchOf(step, part, name, first, checked));
  const touches = found.filter((touch) => typeof touch !== "string");
  const type = await packetTypeIn(checker, join(checked.folder, first.file.path), first.file);
  const declared = type && (await declarationOf(type, checked));
  if (!type || !declared) return "the packet's type is not an interface of this diagram";
  const obstacle = found.find((touch) => typeof touch === "string");
  if (obstacle !== undefined) return obstacle;

  const fields = await fieldsOf(touches, part, first, { type, declared }, checked);
  const touched = touches.flatMap(({ read, written }) => [...read, ...written]);
  const stray = touched.find((field) => !fields.some((known) => known.name === field));
  if (stray !== undefined) return `its type does not list the field ${oneLine(stray)}`;
  const results = fields.filter(({ back }) => back !== undefined);
  let into = toIdentifier(name, "camel", "result");
  while (await checker.getPropertyOfType(type, into)) into += "Result";
  const { shape } = declared;
  const end = (shape.code ?? "").trimEnd().length;
  const lines = fields.map(({ declaration }) => `\n  ${declaration};`).join("");
  const edits: ShapeEdit[] = [
    ...touches.flatMap((touch) => touch.edits),
    ...(results.length > 0 ? [{ ...addingField(declared, fieldText(into, true, name)), shape }] : []),
    { start: end, end, text: `\n\nexport interface ${name} {${lines}${lines && "\n"}}`, shape },
  ];
  const passed = fields.filter(({ isPassed }) => isPassed);
  const edited = [...groupBy(edits, (edit) => edit.shape)];
  return {
    changes: {
      shapes: edited.map(([{ id, code = "" }, own]) => [id, { code: applyEdits(code, own) }]),
      connectors: [],
    },
    with: Object.fromEntries(passed.map((field) => [field.name, member("packet", field.name)])),
    ...(results.length > 0 && {
      into,
      back: Object.fromEntries(results.map((field) => [field.name, member(`packet.${into}`, field.name) + field.back])),
    }),
  };
}
