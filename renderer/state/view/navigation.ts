import { signal } from "@preact/signals";
import type { Documents } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { CodeTarget } from "../documents/open-text.ts";
import type { FilePlace } from "../run/file-links.ts";
import type { Dock } from "./dock.ts";

/** Takes the user to a shape, a line of code, a file or a page of the manual. */
export class Navigation {
  /** While it is on, a drag on the canvas draws a connector. */
  readonly connecting = signal(false);
  readonly codeTarget = signal<CodeTarget | undefined>(undefined);
  /** Text that the Search panel is asked to look for. */
  readonly wantedText = signal<string | undefined>(undefined);
  readonly manualPlace = signal<{ readonly page: string; readonly anchor?: string }>({ page: "tutorial.md" });
  /** Opens a file at a place. A relative path is tried from `base` first. */
  readonly showFile: (place: FilePlace, base?: string) => void;
  private readonly documents: Documents;
  private readonly dock: Dock;

  constructor(documents: Documents, dock: Dock, showFile: Navigation["showFile"]) {
    this.showFile = showFile;
    this.documents = documents;
    this.dock = dock;
  }

  /** Selects a shape and brings it into view; with a target, the editor takes the focus there. */
  reveal(diagram: OpenDiagram, id: string, target?: CodeTarget): void {
    const shape = diagram.store.shapes.get(id);
    if (!shape) return;
    if (this.documents.active.value !== diagram) this.dock.showDiagram(diagram);
    diagram.turnTo(shape);
    diagram.select([id]);
    this.documents.views.get(diagram)?.bringIntoView(id);
    if (target) this.showCode(target);
  }

  /** Selects a shape that has just been added, ready for its label to be typed. */
  startNaming(diagram: OpenDiagram, id: string | undefined): void {
    const view = this.documents.views.get(diagram);
    if (id === undefined || !view) return;
    this.reveal(diagram, id);
    view.renaming.value = { type: "shape", id };
  }

  searchCode(text: string): void {
    this.wantedText.value = text;
    this.dock.focus("search");
  }

  showCode(target: CodeTarget): void {
    this.dock.show("code");
    this.codeTarget.value = target;
  }
}
