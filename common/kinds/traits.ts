// The questions that the rest of the code asks of a shape's kind.

import { labelOf, oneLine } from "../base/text.ts";
import type { assembly } from "./assembly/kind.ts";
import { BASE_FIELDS } from "./fields.ts";
import type { Kind, ShapeOf } from "./kind.ts";
import { KINDS } from "./list.ts";
import type { ModelShape } from "./llm/kind.ts";
import type { Shape, ShapeFields, ShapeRecord, ShapeWith } from "./shape.ts";
import type { TriggerShape } from "./trigger/kind.ts";
import type { workflow } from "./workflow/kind.ts";

export type AssemblyShape = ShapeOf<typeof assembly>;
export type WorkflowShape = ShapeOf<typeof workflow>;

/** A shape, or what one is about to be made from. */
type OfKind = Pick<Shape, "kind">;

const BY_NAME = new Map<string, Kind>(KINDS.map((kind) => [kind.name, kind]));

export function isKnownKind({ kind }: OfKind): boolean {
  return BY_NAME.has(kind);
}

/** A kind that this release does not know is a plain card that does nothing. */
export function kindOf({ kind }: OfKind): Kind {
  return (
    BY_NAME.get(kind) ?? {
      name: kind,
      fields: {},
      drawing: { layout: "card", icon: "symbol-misc" },
      tools: {},
      words: { noun: oneLine(kind) },
    }
  );
}

export function hasField(shape: OfKind, field: string): boolean {
  if (field === "look") return takesLook(shape);
  if (field === "code" || field === "file") return holdsCode(shape);
  return field === "kind" || Object.hasOwn(BASE_FIELDS, field) || Object.hasOwn(kindOf(shape).fields, field);
}

/** A field's value, if the shape's kind has that field. */
export function ownField<Field extends keyof ShapeFields>(
  shape: ShapeRecord,
  field: Field,
): ShapeRecord[Field] | undefined {
  return shape[field] !== undefined && hasField(shape, field) ? shape[field] : undefined;
}

export function isContainer(shape: Shape): shape is ShapeWith<"collapsed"> {
  return kindOf(shape).members !== undefined;
}

export function isAssembly(shape: OfKind | undefined): shape is AssemblyShape {
  return shape !== undefined && kindOf(shape).members === "module";
}

/** Whether its members are the files that match its patterns. */
export function isLinkedAssembly(shape: Shape | undefined): boolean {
  return shape !== undefined && ownField(shape, "files") !== undefined;
}

export function isWorkflow(shape: OfKind | undefined): shape is WorkflowShape {
  return shape !== undefined && kindOf(shape).members === "steps";
}

/** A container that gives its members no meaning. */
export function isGroup(shape: OfKind | undefined): boolean {
  return shape !== undefined && kindOf(shape).members === "unaffected";
}

export function canBeStep(shape: OfKind): boolean {
  return kindOf(shape).step !== undefined;
}

export function isTrigger(shape: OfKind | undefined): shape is TriggerShape {
  return shape !== undefined && kindOf(shape).startsRuns === true;
}

export function endsRun(shape: OfKind): boolean {
  return kindOf(shape).step?.endsRun === true;
}

/** Whether it can be a step that does something, and that others follow. */
export function canLeadOn(shape: OfKind): boolean {
  return canBeStep(shape) && !endsRun(shape);
}

/** Whether an arrow from it can lead to a step. */
export function leadsToStep(shape: OfKind): boolean {
  return canLeadOn(shape) || isTrigger(shape);
}

/** Whether it does nothing unless it is in a workflow's chain. */
export function mustBeStep(shape: OfKind): boolean {
  return canLeadOn(shape) && !kindOf(shape).step?.standsAlone;
}

export function isMarkedStart(shape: Shape | undefined): boolean {
  return shape !== undefined && ownField(shape, "start") === true;
}

export function answersYesOrNo(shape: Shape): boolean {
  return shape.look === "diamond" || kindOf(shape).step?.answersYesOrNo?.(shape) === true;
}

/** Who answers a step from outside the program, if anyone does. */
export function whoAnswers(shape: OfKind): "model" | "person" | undefined {
  return kindOf(shape).step?.asks;
}

export function mayAskPerson(shape: Shape): boolean {
  return whoAnswers(shape) === "person" || kindOf(shape).step?.asksPersonToo?.(shape) === true;
}

export function modelSteps(shapes: Iterable<Shape>): ModelShape[] {
  return [...shapes].filter((shape): shape is ModelShape => whoAnswers(shape) === "model");
}

/** The name of the workflow that a step runs, if it is of a kind that runs one. */
export function workflowRunBy(shape: Shape): string | undefined {
  return kindOf(shape).step?.runs?.(shape);
}

/** Whether the user writes its `code`. */
export function holdsCode(shape: OfKind): boolean {
  const { code } = kindOf(shape);
  return code !== undefined && code.is !== "generated";
}

/** Whether its `code` is a module in the diagram's language. */
export function holdsSource(shape: OfKind | undefined): boolean {
  return shape !== undefined && kindOf(shape).code?.is === "source";
}

/** Whether its `code` is a module that TypeScript's parser can read, in a TypeScript diagram. */
export function holdsTypeScript(shape: Shape | undefined): boolean {
  return holdsSource(shape) && !isPython(shape);
}

/** Whether its source is Python, because it says so or links a `.py` file. */
export function isPython(shape: Shape | undefined): boolean {
  if (!shape || (shape.file === undefined && !("language" in shape)) || !hasField(shape, "language")) return false;
  return ownField(shape, "language") === "python" || /\.py$/i.test(shape.file ?? "");
}

export function holdsTemplate(shape: OfKind): boolean {
  return kindOf(shape).code?.is === "template";
}

/** Whether a module is compiled for it, from the user's source or from generated code. */
export function hasModule(shape: OfKind): boolean {
  return holdsSource(shape) || kindOf(shape).code?.is === "generated";
}

export function takesLook(shape: OfKind): boolean {
  const { layout } = kindOf(shape).drawing;
  return layout === "card" || layout === "pill";
}

/** Whether its label is running text, and not a name. */
export function isText(shape: OfKind | undefined): boolean {
  return shape !== undefined && kindOf(shape).drawing.layout === "text";
}

export function isPicture(shape: OfKind): boolean {
  return kindOf(shape).drawing.layout === "picture";
}

/** The label as it is drawn: a picture without one does not show its id. */
export function shownLabel(shape: Shape): string {
  return isPicture(shape) ? (shape.label ?? "") : labelOf(shape);
}

export function isDecoration(shape: Shape): boolean {
  return kindOf(shape).words.isDecoration?.(shape) ?? false;
}

/** The exports that a shape's fields name. */
export function namesUsedBy(shape: Shape): string[] {
  return kindOf(shape).namesUsed?.(shape) ?? [];
}
