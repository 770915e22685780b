import type { Shape } from "../../../common/diagram/model.ts";
import { ancestorsOf, isContainer } from "../../../common/diagram/model.ts";
import type { DiagramStore, Diff } from "../../../common/diagram/store.ts";
import { storedBox } from "../../../common/geometry/placement.ts";
import { isText } from "../../../common/kinds/traits.ts";

export interface OutlineLine {
  readonly shape: Shape;
  readonly level: number;
  readonly expanded?: boolean;
}

/** In reading order on the canvas, with notes last. */
function byPlace(a: Shape, b: Shape): number {
  const [first, second] = [storedBox(a), storedBox(b)];
  return Number(isText(a)) - Number(isText(b)) || first.y - second.y || first.x - second.x;
}

/** A diagram's shapes as the lines of a tree. Only the containers that a change touches are listed again. */
export class OutlineLines {
  private readonly store: DiagramStore;
  private readonly known = new Map<string | undefined, { readonly level: number; readonly lines: OutlineLine[] }>();
  private folded: ReadonlySet<string> | undefined;

  constructor(store: DiagramStore) {
    this.store = store;
  }

  follow(diff: Diff): void {
    for (const shape of [...diff.shapes.values()].flat()) {
      if (shape)
        for (const id of [undefined, shape.id, shape.in, ...ancestorsOf(this.store, shape).map((outer) => outer.id)])
          this.known.delete(id);
    }
  }

  all(folded: ReadonlySet<string>): readonly OutlineLine[] {
    if (folded !== this.folded) this.known.clear();
    this.folded = folded;
    return this.within(undefined, 1);
  }

  private within(container: string | undefined, level: number): OutlineLine[] {
    const known = this.known.get(container);
    if (known?.level === level) return known.lines;
    const lines: OutlineLine[] = [];
    for (const shape of this.store.membersOf(container).sort(byPlace)) {
      const inner = isContainer(shape) ? this.within(shape.id, level + 1) : [];
      const expanded = inner.length > 0 ? !this.folded?.has(shape.id) : undefined;
      lines.push({ shape, level, expanded });
      if (expanded) for (const line of inner) lines.push(line);
    }
    this.known.set(container, { level, lines });
    return lines;
  }
}
