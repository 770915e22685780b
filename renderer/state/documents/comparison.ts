import { computed, signal } from "@preact/signals";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import type { DiagramChange, DiagramDiff } from "../../../common/protocol/changes.ts";

/** An open diagram held against another version of it. It follows the edits until it is ended. */
export class Comparison {
  readonly title: string;
  readonly before: Diagram;
  readonly diff = signal<DiagramDiff | undefined>(undefined);
  /** The change that was last picked from the list. It alone can name a shape that is gone. */
  readonly chosen = signal<DiagramChange | undefined>(undefined);
  /** The earlier id of each shape that has a new one. */
  readonly oldIds = computed(() => {
    const renamed = this.diff.value?.changes.filter(({ field }) => field === "id") ?? [];
    return new Map(renamed.map(({ shape, before }) => [shape, String(before)]));
  });
  readonly end: () => void;

  /** `follow` keeps the diff fresh, and returns what ends that. */
  constructor(title: string, before: Diagram, follow: (show: (diff: DiagramDiff) => void) => () => void) {
    this.title = title;
    this.before = before;
    this.end = follow((diff) => {
      this.diff.value = diff;
    });
  }

  earlier(id: string): Shape | undefined {
    return this.before.shapes.get(this.oldIds.value.get(id) ?? id);
  }
}
