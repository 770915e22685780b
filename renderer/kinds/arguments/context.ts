import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import type { JsonSchema } from "../../../common/base/json-schema.ts";
import type { Argument, ValuePath } from "../../../common/kinds/arguments.ts";
import type { ValueAtHand } from "../../../common/protocol/toolbox.ts";
import type { Uses } from "../../state/services.ts";

/** What all the rows of one step's form share. */
export interface FormContext {
  readonly app: Uses<"overlays">;
  readonly values: readonly ValueAtHand[];
  /** The diagnostics at a value, and with `within` those in its parts too. */
  faultsAt(path: ValuePath, within: boolean): readonly Diagnostic[];
  complete(start: string): Promise<readonly string[]>;
}

/** One value in the form: an argument, a field of an object, or an item of a list. */
export interface Slot {
  readonly label: string;
  readonly schema: JsonSchema;
  readonly description?: string;
  /** As TypeScript writes it. */
  readonly type?: string;
  readonly isRequired: boolean;
  readonly path: ValuePath;
  readonly value: Argument | undefined;
  onChange(value: Argument | undefined): void;
  /** For one that can leave the form. */
  onRemove?(): void;
}
