import { computed, signal } from "@preact/signals";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import type { TextFile, TextInfo } from "../../../common/protocol/folder.ts";
import { baseName } from "../paths.ts";
import type { DiskState } from "./open-diagram.ts";

/** A place in code that an editor is asked to go to. */
export type CodeTarget = Pick<Diagnostic, "line" | "column" | "endLine" | "endColumn">;

/** What the file held when it was last read or written. Without `text`, that is no longer there to go back to. */
export type SavedText = Pick<TextFile, "revision" | "format"> & { readonly text?: string };

/** A file that is open as text. Its lines end in "\n" here, whatever they end in on disk. */
export class OpenText {
  readonly id: string;
  readonly path: string;
  readonly name: string;
  readonly text = signal("");
  readonly saved;
  readonly unsaved = computed(() => this.text.value !== this.saved.value.text);
  readonly disk = signal<DiskState | undefined>(undefined);
  /** Absent until it has been checked, and `null` if it is no script. */
  readonly diagnostics = signal<readonly Diagnostic[] | null | undefined>(undefined);
  /** Where its editor is to go next. */
  readonly target = signal<CodeTarget | undefined>(undefined);

  constructor({ path, text, revision, format }: TextFile, id: string) {
    this.id = id;
    this.path = path;
    this.name = baseName(path);
    this.text.value = text;
    this.saved = signal<SavedText>({ text, revision, format });
  }

  get info(): TextInfo {
    const { name, path } = this;
    const { revision, format } = this.saved.value;
    return { name, path, revision, format, text: this.text.value, unsaved: this.unsaved.value };
  }

  /** From now on it counts as unsaved, whatever is typed. */
  forgetSavedText(): void {
    this.saved.value = { ...this.saved.value, text: undefined };
  }
}
