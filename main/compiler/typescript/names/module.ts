import type { Shape } from "../../../../common/diagram/model.ts";
import type { ValuePath } from "../../../../common/kinds/arguments.ts";
import type { Path } from "../../../../common/kinds/template.ts";
import type { Unit } from "../../core/plan/types.ts";
import type { CodeFacts } from "../syntax/analyze.ts";
import type { HelperImport } from "./runtime-files.ts";
import type { Binding } from "./scopes.ts";

/** A name that the compiler imports into a module. */
export interface Import {
  readonly binding: Binding;
  readonly local: string;
  readonly value: boolean;
  readonly eager: boolean;
  /** A workflow's import of one of its steps. */
  readonly isStep?: boolean;
}

/** What a line of generated code stands for. */
export interface LineOrigin {
  readonly shape: string;
  readonly connector?: string;
  /** Says what a type error on that line means for the diagram. */
  readonly context?: string;
}

/** A field of a shape or a connector that was copied into generated code. */
export interface Quote {
  readonly start: number;
  readonly text: string;
  readonly field: string;
  /** Where it stands in the field's text, if it is only a part of that. */
  readonly within?: { readonly whole: string; readonly offset: number };
  /** It ends this path of a template, whose value becomes text and ought to be there. */
  readonly inserts?: Path;
  /** The way to it, if the field is a list or a map. */
  readonly path?: ValuePath;
  /** It is the last key of that path, and not the value there. */
  readonly isKey?: boolean;
  /** It stands for the field, but is not a copy of its text. */
  readonly isAdded?: boolean;
  readonly shape: string;
  readonly connector?: string;
  /** Says what a type error in it means for the diagram. */
  readonly context?: string;
}

export interface Link {
  /** The file, as the generated sources reach it: links in it are not resolved. */
  readonly path: string;
  /** `body` with each value named. A bundle cannot pass on names that it does not know. */
  readonly namedBody: string;
}

/** One source file, before its imports: a code shape, or the code generated for a workflow. */
export interface Module {
  readonly shape: Shape;
  readonly unit: Unit;
  readonly body: string;
  readonly facts: CodeFacts;
  readonly imports: readonly Import[];
  readonly helpers: readonly HelperImport[];
  /** For a linked shape, whose `body` only passes on its file's exports. Its `facts.exports` are places in that file. */
  readonly link?: Link;
  /** Its `body` was written for a Python shape, so places in it are not places in the shape. */
  readonly isStandIn?: boolean;
  readonly quotes?: readonly Quote[];
  /** For a workflow, one entry a line of `body`. */
  readonly origins?: readonly (LineOrigin | undefined)[];
}
