import type { ColourName } from "../base/colours.ts";
import type { Diagnostic } from "../base/diagnostic.ts";
import type { BaseShape, FieldSchemas, FieldValues } from "./fields.ts";

/** All that a kind of shape is, apart from the code that a toolchain generates for it. */
export interface Kind<Shape = BaseShape> {
  /** As written after `kind:`. */
  readonly name: string;
  /** Its fields beside `BASE_FIELDS`. Kinds that share a field's name share its schema. */
  readonly fields: FieldSchemas;
  /** Makes it a container, and says what its members are to it. */
  readonly members?: "module" | "steps" | "unaffected";
  /** Lets it be a step of a workflow. */
  readonly step?: StepTraits<Shape>;
  /** It is no step, but sits in a workflow and starts runs at the step that it points at. */
  readonly startsRuns?: boolean;
  /** What its `code` is. Without this, it has none. */
  readonly code?: CodeTraits;
  /** Arrows to and from it are only drawing. */
  readonly takesNoArrows?: boolean;
  /** Makes its label a file's name, and says whether a build writes that file. */
  writesFile?(shape: Shape): boolean;
  readonly drawing: Drawing<Shape>;
  /** Its entries in the toolbox. Their keys are unique among all kinds. */
  readonly tools: Readonly<Record<string, ToolEntry>>;
  /** How Properties shows its fields. One that is left out here is shown under its name. */
  readonly form?: { readonly [field: string]: FormEntry<Shape> | undefined };
  readonly words: Words<Shape>;
  /** Why a field of its own has no effect on this shape, if it has none: "without `history`". */
  ignores?(shape: Shape): Readonly<Record<string, string | false>>;
  /** What is wrong with a shape, in any language. Each finding is put on the shape. */
  check?(shape: Shape): Diagnostic[];
  /** The exports that its fields name. */
  namesUsed?(shape: Shape): string[];
  /** Its fields after some exports have been renamed. `rename` takes a name or an expression. */
  renamed?(shape: Shape, rename: (text: string) => string): Partial<Shape>;
}

export interface StepTraits<Shape> {
  /** It means something outside a chain of steps too. */
  readonly standsAlone?: boolean;
  /** A run finishes here, so nothing follows it. */
  readonly endsRun?: boolean;
  /** New arrows from it get `when: true`, and then `when: false`. */
  answersYesOrNo?(shape: Shape): boolean;
  /** Who answers it, from outside the program. A test case replays that answer. */
  readonly asks?: "model" | "person";
  /** Whether it may stop for a person on the way to its answer. */
  asksPersonToo?(shape: Shape): boolean;
  /** The name of the workflow that it runs on the packet. */
  runs?(shape: Shape): string;
}

export interface CodeTraits {
  /** A module in the diagram's language, a template, a file's text, or the compiler's own work. */
  readonly is: "source" | "template" | "text" | "generated";
  /** Shown in the editor while there is none. */
  readonly placeholder?: string;
}

export interface Drawing<Shape> {
  /** A `card` has a title above a preview, a `pill` only a title, and `text` is all label. Containers are `frame`s. */
  readonly layout: "card" | "pill" | "text" | "picture" | "frame";
  /** A codicon's name, for lists. */
  readonly icon: string;
  /** SVG path data for the title, within 14 by 14, from a point that is put before it. */
  readonly glyph?: string;
  readonly hue?: ColourName;
  /** The hue colours only the outline. */
  readonly unfilled?: boolean;
  readonly cornerRadius?: number;
  readonly size?: { readonly width: number; readonly height: number };
  /** Shown in a container that has no members. */
  readonly emptyHint?: string;
  /** The brackets around its label in Mermaid. */
  readonly mermaid?: string;
  /** Shown on a card in place of its code. */
  preview?(shape: Shape): string | undefined;
  /** Short notes to show under it. */
  badges?(shape: Shape): (string | false | undefined)[];
}

export interface ToolEntry {
  readonly name: string;
  readonly section: "Program" | "Flow" | "Explain";
  /** Its place in the section, from low to high; 50 if absent. */
  readonly rank?: number;
  readonly hint: string;
  readonly key?: string;
  /** If it is not the kind's. */
  readonly icon?: string;
  /** The user first chooses an image file, which gives the label and `src`. */
  readonly picksImage?: boolean;
  /** The fields of a new shape. In its label, `#` stands for a number. */
  readonly preset: { readonly label: string; readonly [field: string]: unknown };
}

export interface FormEntry<Shape> {
  readonly label: string;
  readonly placeholder?: string;
  /** Text for people, on several lines. Other text is set as code, and trimmed. */
  readonly prose?: boolean;
  /** For the choices whose values do not read well. */
  readonly titles?: Readonly<Record<string, string>>;
  /** The value is chosen from the diagram's workflows, or from the functions that the toolbox finds. */
  readonly picks?: "workflow" | "function";
  /** The value that holds while the field is empty. */
  implied?(shape: Shape): string;
  shown?(shape: Shape, surroundings: Surroundings): boolean;
}

export interface Surroundings {
  readonly memberCount: number;
  /** The diagram's. */
  readonly language: string;
}

export interface Words<Shape> {
  /** What messages call it, after "the" or "a". */
  readonly noun: string;
  /** What the editor says in place of code. */
  noCode?(shape: Shape): string;
  /** Whether the program is the same without it, so that `diff` calls its changes cosmetic. */
  isDecoration?(shape: Shape): boolean;
  /** The name by which something outside reaches it. To change that is a breaking change. */
  publicName?(shape: Shape): string | undefined;
  /** The fields whose change is a breaking one, once they have a value. */
  readonly breakingFields?: readonly string[];
}

type ShapeFrom<Name, Fields> = BaseShape & { readonly kind: Name } & FieldValues<Fields>;

/** The shapes of a kind: `ShapeOf<typeof note>`. */
export type ShapeOf<Of> = Of extends { readonly name: infer Name; readonly fields: infer Fields }
  ? ShapeFrom<Name, Fields>
  : never;

type Definition<Name, Fields, Tool extends string> = Omit<
  Kind<NoInfer<ShapeFrom<Name, Fields>>>,
  "name" | "fields" | "tools"
> & {
  readonly name: Name;
  readonly fields: Fields;
  readonly tools: Readonly<Record<Tool, ToolEntry>>;
};

/** Gives the kind's functions a shape with its own fields, and no others. */
export function defineKind<const Name extends string, Fields extends FieldSchemas, Tool extends string>(
  kind: Definition<Name, Fields, Tool>,
): Definition<Name, Fields, Tool> {
  return kind;
}
