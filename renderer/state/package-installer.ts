import { signal } from "@preact/signals";
import { type Dependencies, splitPackage } from "../../common/base/packages.ts";
import { messageOf } from "../../common/base/text.ts";
import { setDependencies } from "../../common/edit/changes.ts";
import type { Host } from "./connection.ts";
import type { Documents } from "./documents/documents.ts";
import type { OpenDiagram } from "./documents/open-diagram.ts";
import type { Dock } from "./view/dock.ts";

interface Needs {
  readonly host: Host;
  readonly documents: Documents;
  readonly dock: Dock;
}

/** The window's one install at a time, and how it went. */
export class PackageInstaller {
  readonly progress = signal<string | undefined>(undefined);
  readonly failure = signal<string | undefined>(undefined);
  private readonly app: Needs;

  constructor(app: Needs) {
    this.app = app;
  }

  report(text: string): void {
    if (this.progress.value !== undefined) this.progress.value = text;
  }

  /** Installs the diagram's packages, with one more or one fewer. The diagram changes only if that works. */
  async install(diagram: OpenDiagram, { add, remove }: { add?: string; remove?: string }): Promise<void> {
    if (this.progress.value !== undefined) return;
    const [name, range] = add === undefined ? [] : splitPackage(add);
    const changed = (wanted: string | undefined): Dependencies => {
      const kept = Object.entries(diagram.store.settings.dependencies ?? {}).filter(([other]) => other !== remove);
      return Object.fromEntries(name !== undefined && wanted !== undefined ? [...kept, [name, wanted]] : kept);
    };
    this.app.dock.show("packages", false);
    [this.progress.value, this.failure.value] = ["Starting npm…", undefined];
    try {
      const installed = await this.app.host.installPackages(diagram.id, changed(range), name);
      diagram.edit((store) => setDependencies(store, changed(installed[name ?? ""])));
    } catch (error) {
      this.failure.value = messageOf(error);
    } finally {
      this.progress.value = undefined;
      this.app.documents.recheckAll();
    }
  }
}
