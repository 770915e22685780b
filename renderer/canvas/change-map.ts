import type { End } from "../../common/diagram/model.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { Scene } from "../../common/geometry/scene.ts";
import type { DiagramChange } from "../../common/protocol/changes.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
/** The colour of each kind of change, and a sign for those who cannot tell the colours apart. */
export const CHANGE_LOOKS = {
  added: { colour: "green", sign: "+" },
  changed: { colour: "orange", sign: "~" },
  removed: { colour: "red", sign: "−" },
  restyled: { colour: "grey", sign: "·" },
} as const;
export type Status = keyof typeof CHANGE_LOOKS;

export interface ChangeMap {
  readonly shapes: ReadonlyMap<string, Status>;
  readonly connectors: ReadonlyMap<string, Status>;
  /** What was removed, with only as much of the diagram as gives it a place. */
  readonly ghosts: Scene;
}

export function statusOf({ type, impact }: DiagramChange): Status {
  return type === "changed" && impact === "cosmetic" ? "restyled" : type;
}

/** Where the changes of a comparison are, if there is one. */
export function changeMapOf({ comparison, store, version, page }: OpenDiagram): ChangeMap | undefined {
  const { before, diff, oldIds } = comparison.value ?? {};
  if (!before || !diff?.value || !oldIds) return undefined;
  version.value;
  const newIds = new Map([...oldIds.value].map(([id, old]) => [old, id]));
  const ghosts = new DiagramStore();
  const include = (old: string): string => {
    const id = newIds.get(old) ?? old;
    const shape = store.shapes.get(id) ?? before.shapes.get(id);
    if (shape && !ghosts.shapes.has(id)) ghosts.setShape(id, { ...shape, in: shape.in && include(shape.in) });
    return id;
  };
  const includeEnd = (end: End): End => (typeof end === "string" ? include(end) : end);
  const [shapes, connectors] = [new Map<string, Status>(), new Map<string, Status>()];
  const note = (statuses: Map<string, Status>, id: string, status: Status): void => {
    if (!statuses.has(id) || status === "added") statuses.set(id, status);
  };
  for (const change of diff.value.changes) {
    const { subject, shape, connector } = change;
    const status = subject === "export" ? "changed" : statusOf(change);
    const removed = status === "removed" && connector !== undefined && before.connectors.get(connector);
    if (removed)
      ghosts.setConnector(removed.id, { ...removed, from: includeEnd(removed.from), to: includeEnd(removed.to) });
    else if (connector !== undefined) note(connectors, connector, status);
    else if (shape !== undefined && status === "removed") shapes.set(include(shape), status);
    else if (shape !== undefined) note(shapes, shape, status);
  }
  return { shapes, connectors, ghosts: new Scene(ghosts, page.value) };
}
