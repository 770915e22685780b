import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { messageOf } from "../../../common/base/text.ts";
import type { ToolboxPart, ToolboxSection } from "../../../common/protocol/toolbox.ts";
import type { Host } from "../connection.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import { type Entry, entriesOf } from "./search.ts";

const PARTS: readonly ToolboxPart[] = ["shelves", "sources", "methods", "libraries"];

/** What the toolbox offers for one diagram. The last answer stays in use while the next is gathered. */
export class Catalogue {
  readonly sections = signal<Partial<Record<ToolboxPart, readonly ToolboxSection[]>>>({});
  readonly entries: ReadonlySignal<readonly Entry[]> = computed(() =>
    entriesOf(PARTS.flatMap((part) => this.sections.value[part] ?? [])),
  );
  readonly pending = signal(0);
  readonly failure = signal<string | undefined>(undefined);
  private readonly load: (part: ToolboxPart) => Promise<readonly ToolboxSection[]>;
  private readonly latest = new Map<ToolboxPart, Promise<unknown>>();

  constructor(load: (part: ToolboxPart) => Promise<readonly ToolboxSection[]>) {
    this.load = load;
  }

  async refresh(parts = PARTS): Promise<void> {
    this.failure.value = undefined;
    await Promise.all(parts.map((part) => this.gather(part)));
  }

  private async gather(part: ToolboxPart): Promise<void> {
    const loading = this.load(part);
    this.latest.set(part, loading);
    this.pending.value = this.pending.peek() + 1;
    try {
      const found = await loading;
      if (this.latest.get(part) === loading) this.sections.value = { ...this.sections.value, [part]: found };
    } catch (error) {
      this.failure.value = messageOf(error);
    } finally {
      this.pending.value--;
    }
  }
}

export class ToolboxIndex {
  private readonly host: Host;
  private readonly catalogues = new WeakMap<OpenDiagram, Catalogue>();

  constructor(host: Host) {
    this.host = host;
  }

  of(diagram: OpenDiagram): Catalogue {
    const known = this.catalogues.get(diagram) ?? new Catalogue((part) => this.host.toolboxSections(diagram.id, part));
    this.catalogues.set(diagram, known);
    return known;
  }
}
