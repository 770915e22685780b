import { type ConnectorRole, roleOf } from "../diagram/meaning.ts";
import {
  type Connector,
  compareText,
  connectorId,
  type Diagram,
  type End,
  labelOf,
  type Settings,
  type Shape,
  workflowOf,
} from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import { type Box, difference, type Point, pointBox, shifted, union } from "../geometry/box.ts";
import { toVia, viaOf } from "../geometry/lines/reach.ts";
import { localBox, originOf, storedBox, toAt } from "../geometry/placement.ts";
import { modelsUsedBy, type NamedModels } from "../kinds/llm/settings.ts";
import { usesOf } from "../kinds/llm/tools.ts";
import { DEFAULT_KIND } from "../kinds/shape.ts";
import { isMarkedStart, isPicture, modelSteps, ownField } from "../kinds/traits.ts";
import { shiftedEnd } from "./arrange.ts";
import { newIds } from "./ids.ts";
import { removeSelection, type Selection } from "./remove.ts";
import { checkRoom, patched, raiseOverSiblings, setStart } from "./shapes.ts";
import { growToFit, type Newcomers, newcomersOf, outermost } from "./tree.ts";

/** A selection as a diagram of its own: its shapes with their members, and the connectors among them. */
export function fragmentOf(store: DiagramStore, selection: Selection): Diagram {
  const ids = withMembers(store, selection.shapes);
  const shapes = new Map<string, Shape>();
  for (const id of ids) {
    const shape = store.shape(id);
    const isInner = shape.in !== undefined && ids.has(shape.in);
    const at = toAt(shifted(storedBox(shape), originOf(store, shape.in)));
    shapes.set(id, isInner ? shape : patched(shape, { in: undefined, at }));
  }
  const isWithin = ({ id, from, to }: Connector): boolean =>
    [from, to].every((end) => (typeof end === "string" ? ids.has(end) : selection.connectors.includes(id)));
  const near = [
    ...[...ids].flatMap((id) => store.connectorsAt(id)),
    ...selection.connectors.map((id) => store.connector(id)),
  ];
  // The outermost shapes keep their place on the canvas, so bends do too.
  const placed = { settings: {}, shapes, connectors: new Map() };
  const connectors = new Map(
    near
      .filter(isWithin)
      .map((connector) => [
        connector.id,
        patched(connector, { via: toVia(placed, connector, viaOf(store, connector)) }),
      ]),
  );

  // A package goes along if any of the code names it; one too many does no harm.
  const isNamed = (name: string): boolean =>
    [...shapes.values()].some((shape) =>
      [shape.code, ownField(shape, "use"), ownField(shape, "source"), ...usesOf(ownField(shape, "tools"))].some(
        (text) => text?.includes(name.replace("@types/", "")),
      ),
    );
  const models = modelsUsedBy(modelSteps(shapes.values()), store.settings.models);
  return { settings: withModels(withPackages({}, store.settings, isNamed), models), shapes, connectors };
}

/** A name that the diagram has already keeps its meaning. */
function withModels(own: Settings, other: NamedModels = {}): Settings {
  return Object.keys(other).length > 0 ? patched(own, { models: { ...other, ...own.models } }) : own;
}

/** Settings with those of another diagram's packages that are wanted and new, and the scripts that they may run. */
function withPackages(own: Settings, other: Settings, isWanted: (name: string) => boolean = () => true): Settings {
  const has = ({ dependencies = {} }: Settings, name: string): boolean => Object.hasOwn(dependencies, name);
  const isTaken = (name: string): boolean => isWanted(name) && !has(own, name);
  const taken = Object.entries(other.dependencies ?? {}).filter(([name]) => isTaken(name));
  if (taken.length === 0) return own;
  // A name that is not listed itself may be what any of the packages brings along.
  const scripts = (other.allowScripts ?? []).filter((name) => isTaken(name) || !(has(other, name) || has(own, name)));
  return patched(own, {
    dependencies: { ...Object.fromEntries(taken), ...own.dependencies },
    allowScripts: scripts.length > 0 ? [...new Set([...(own.allowScripts ?? []), ...scripts])] : own.allowScripts,
  });
}

/** The box around a fragment, where it was copied from. */
export function extentOf({ shapes, connectors }: Diagram): Box {
  const freeEnds = [...connectors.values()].flatMap(({ from, to }) =>
    [from, to].filter((end) => typeof end !== "string"),
  );
  const boxes = [...shapes.values()].filter((shape) => shape.in === undefined).map(localBox);
  return union([...boxes, ...freeEnds.map(([x, y]) => pointBox({ x, y }))]);
}

export function cargoOfFragment(fragment: DiagramStore): Newcomers {
  return { ...newcomersOf(fragment, fragment.membersOf(undefined)), ids: new Set() };
}

function hasStart(store: DiagramStore, workflow: Shape | undefined): boolean {
  const members = workflow ? [...withMembers(store, [workflow.id])].map((id) => store.shape(id)) : [];
  return members.some((shape) => isMarkedStart(shape) && workflowOf(store, shape) === workflow);
}

export interface Pasted extends Selection {
  /** Every new shape, members included. */
  readonly all: readonly string[];
}

/** Adds a fragment with its top left corner at a point. Its shapes get new ids, unless `keepIds` is set and they are free. */
export function pasteFragment(
  store: DiagramStore,
  fragment: DiagramStore,
  corner: Point,
  container: string | undefined,
  keepIds = false,
): Pasted {
  checkRoom(store, container, cargoOfFragment(fragment), fragment.shapes.size);
  const old = [...fragment.shapes.keys()].sort(compareText);
  const fresh = keepIds && old.every((id) => !store.shapes.has(id)) ? old : newIds(store, old);
  const ids = new Map(old.map((id, index) => [id, fresh[index] ?? id]));
  const by = difference(corner, extentOf(fragment));
  const origin = originOf(store, container);
  const startIsTaken = hasStart(store, workflowOf(store, { id: "", kind: DEFAULT_KIND, in: container }));

  for (const shape of fragment.shapes.values()) {
    const id = ids.get(shape.id) ?? shape.id;
    const place =
      shape.in === undefined
        ? { in: container, at: toAt({ ...storedBox(shape), ...difference(shifted(storedBox(shape), by), origin) }) }
        : { in: ids.get(shape.in) };
    // The label defaults to the id, which is about to change. An image without a label is not a file.
    const label = isPicture(shape) || id === shape.id ? shape.label : labelOf(shape);
    const start = startIsTaken && !workflowOf(fragment, shape) ? undefined : ownField(shape, "start");
    store.setShape(id, patched(shape, { id, label, start, ...place }));
  }
  const endHere = (end: End): End => (typeof end === "string" ? (ids.get(end) ?? end) : shiftedEnd(end, by));
  const added = [...fragment.connectors.values()].map((connector) => {
    const [from, to] = [endHere(connector.from), endHere(connector.to)];
    const via = toVia(
      store,
      { from, to },
      viaOf(fragment, connector).map((bend) => shifted(bend, by)),
    );
    const copy = patched(connector, { from, to, via, id: connectorId(from, to, store.connectors) });
    store.setConnector(copy.id, copy);
    return copy;
  });
  if (fragment.settings.dependencies) store.setSettings(withPackages(store.settings, fragment.settings));
  if (fragment.settings.models) store.setSettings(withModels(store.settings, fragment.settings.models));

  const shapes = fragment.membersOf(undefined).map(({ id }) => ids.get(id) ?? id);
  raiseOverSiblings(store, shapes);
  growToFit(store, container);
  const loose = added.filter(({ from, to }) => typeof from !== "string" || typeof to !== "string");
  return { shapes, connectors: loose.map(({ id }) => id), all: fresh };
}

/** What a cut changed outside the shapes that it took. */
export interface CutSideEffects {
  readonly connectors: readonly {
    readonly before: Connector;
    readonly after?: Connector;
    readonly role: ConnectorRole;
  }[];
  /** The first step, if it was cut, and those that took over its mark. */
  readonly start?: string;
  readonly promoted: readonly string[];
}

export function cutSelection(store: DiagramStore, selection: Selection): CutSideEffects {
  const ids = withMembers(store, selection.shapes);
  const inner = fragmentOf(store, selection).connectors;
  const ties = [...new Set([...ids].flatMap((id) => store.connectorsAt(id)))]
    .filter(({ id }) => !inner.has(id))
    .map((before) => ({ before, role: roleOf(store, before) }));
  const unmarked = ties
    .map(({ before }) => String(before.to))
    .filter((id) => !ids.has(id) && !isMarkedStart(store.shapes.get(id)));
  const start = outermost(store, selection.shapes).find(isMarkedStart)?.id;
  removeSelection(store, selection);
  return {
    start,
    connectors: ties.map((tie) => ({ ...tie, after: store.connectors.get(tie.before.id) })),
    promoted: unmarked.filter((id) => isMarkedStart(store.shapes.get(id))),
  };
}

/** After a cut has been pasted back, brings back each connector that would mean what it meant before. */
export function undoCutSideEffects(store: DiagramStore, { connectors, start, promoted }: CutSideEffects): void {
  for (const { before, after, role } of connectors) {
    const hasEnds = [before.from, before.to].every((end) => typeof end !== "string" || store.shapes.has(end));
    if (!hasEnds || store.connectors.get(before.id) !== after || roleOf(store, before) !== role) continue;
    store.setConnector(before.id, before);
    if (start !== undefined && promoted.includes(String(before.to))) setStart(store, start, true);
  }
}
