import type { JsonSchema } from "../base/json-schema.ts";
import type { Preset } from "../kinds/toolbox.ts";

/** Something that the toolbox can add: one step, or the shapes of a fragment, as `.shapes` text. */
export type ToolboxItem = { readonly name: string; readonly description?: string } & (
  | { readonly preset: Preset }
  | { readonly fragment: string }
);

export interface ToolboxSection {
  readonly origin: "saved" | "pack" | "standard" | "diagram" | "file" | "package" | "node";
  readonly title: string;
  readonly items: readonly ToolboxItem[];
  /** Why something that should be here is not. */
  readonly faults?: readonly string[];
}

/**
 * The toolbox is gathered in parts, the quickest first. `shelves` show without a search: the saved fragments, the packs
 * and the standard steps. `sources` are read from their text, and `libraries` and `methods` take the type checker.
 */
export type ToolboxPart = "shelves" | "sources" | "libraries" | "methods";

export interface Parameter {
  readonly name: string;
  readonly description?: string;
  /** Of one argument, also for a rest parameter. A part that JSON cannot hold has its TypeScript type under `tsType`. */
  readonly schema: JsonSchema;
  /** As TypeScript writes it. */
  readonly type: string;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

/** A value that a step can pass on, such as `packet.path`. */
export interface ValueAtHand {
  readonly expression: string;
  readonly schema: JsonSchema;
}

/** What the form of a step's `with` is made from. */
export interface CallForm {
  readonly description?: string;
  /** The parameters of each overload. */
  readonly overloads: readonly (readonly Parameter[])[];
  readonly values: readonly ValueAtHand[];
}

export interface ToolboxApi {
  /** None of the code that it lists is run. */
  toolboxSections(id: string, part: ToolboxPart): Promise<readonly ToolboxSection[]>;
  /** Replaces what was saved under that name. */
  saveToToolbox(name: string, fragment: string): Promise<void>;
  removeFromToolbox(name: string): Promise<void>;
  /** `null` if the step calls nothing whose type is known. */
  callForm(id: string, step: string): Promise<CallForm | null>;
  /** The names that can follow the start of an expression in one of a step's fields. */
  completeExpression(id: string, step: string, start: string): Promise<readonly string[]>;
  /** The file that an assembly's `source` names, which may be in a package. */
  locateSource(id: string, source: string): string;
}
