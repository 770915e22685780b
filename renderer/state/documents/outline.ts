import { flowOrder, stepsIn } from "../../../common/diagram/flow.ts";
import type { Connector, Shape } from "../../../common/diagram/model.ts";
import { ancestorsOf, isContainer, shapeAtEnd, workflowOf } from "../../../common/diagram/model.ts";
import type { Change, DiagramStore, Diff } from "../../../common/diagram/store.ts";
import { storedBox } from "../../../common/geometry/placement.ts";
import { isGroup, isMarkedStart, isText } from "../../../common/kinds/traits.ts";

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

function reorders([before, after]: Change<Connector>): boolean {
  return (["from", "to", "arrow", "when", "onError"] as const).some((field) => before?.[field] !== after?.[field]);
}

export function touchesOutline({ shapes, connectors }: Diff): boolean {
  const shows = ([before, after]: Change<Shape>): boolean =>
    !before ||
    !after ||
    (["label", "in", "kind"] as const).some((field) => before[field] !== after[field]) ||
    isMarkedStart(before) !== isMarkedStart(after);
  return [...shapes.values()].some(shows) || [...connectors.values()].some(reorders);
}

/** A container's members. In a workflow, its steps come first, in the order in which they run. */
function membersInOrder(store: DiagramStore, container: string | undefined): Shape[] {
  const members = store.membersOf(container).sort(byPlace);
  const workflow = members[0] && workflowOf(store, members[0]);
  if (!workflow) return members;
  const places = new Map(flowOrder(store, workflow.id, byPlace).map((id, place) => [id, place]));
  const placeOf = (shape: Shape): number =>
    (isGroup(shape) ? stepsIn(store, shape.id) : [shape]).reduce(
      (least, { id }) => Math.min(least, places.get(id) ?? least),
      places.size,
    );
  return members.sort((a, b) => placeOf(a) - placeOf(b));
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
    const ends = [...diff.connectors.values()]
      .filter(reorders)
      .flat()
      .map((connector) => connector && shapeAtEnd(this.store, connector.to));
    for (const shape of [...[...diff.shapes.values()].flat(), ...ends]) {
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
    for (const shape of membersInOrder(this.store, container)) {
      const inner = isContainer(shape) ? this.within(shape.id, level + 1) : [];
      const expanded = inner.length > 0 ? !this.folded?.has(shape.id) : undefined;
      lines.push({ shape, level, expanded });
      if (expanded) for (const line of inner) lines.push(line);
    }
    // The order in a workflow's group also depends on the arrows outside it.
    const shape = container === undefined ? undefined : this.store.shape(container);
    if (!(shape && isGroup(shape) && workflowOf(this.store, shape))) this.known.set(container, { level, lines });
    return lines;
  }
}
