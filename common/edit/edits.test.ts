import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { History } from "../diagram/history.ts";
import { ancestorsOf, compareText, type Diagram, isContainer } from "../diagram/model.ts";
import { type DiagramStore, type Diff, EditError, emptyDiff, isEmptyDiff } from "../diagram/store.ts";
import { anyEdit, applyEdit, type Edit, OPERATION_NAMES } from "../diagram/testing/random-edits.ts";
import { readStore, storeOf } from "../diagram/testing/stores.ts";
import { writeDiagram } from "../format/write.ts";
import { Scene } from "../geometry/scene.ts";

const SEEDED = { seed: 1, numRuns: 100 };
const runs = fc.array(anyEdit, { maxLength: 25, size: "max" });

afterEach(() => {
  vi.restoreAllMocks();
});

function startingStore(): DiagramStore {
  // New ids are random, and decide stacking; a failing run must be repeatable.
  let state = 1;
  vi.spyOn(Math, "random").mockImplementation(() => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
  return storeOf(
    {
      app: { at: [0, 0, 160, 56], code: "export const a = 1;\n" },
      lib: { kind: "assembly", at: [240, 0, 720, 400] },
      flow: { kind: "workflow", in: "lib", at: [24, 48, 640, 240] },
      a: { in: "flow", at: [24, 48, 120, 56], start: true },
      b: { in: "flow", at: [224, 48, 120, 56], look: "diamond" },
      c: { in: "flow", at: [424, 48, 120, 56] },
      d: { in: "flow", at: [424, 152, 120, 56] },
      group: { kind: "group", at: [0, 120, 200, 160] },
      note: { kind: "note", in: "group", at: [24, 48, 152, 64] },
      unplaced: {},
    },
    ["app>lib", "note>a", "a>b", { from: "b", to: "c", if: "x" }, { from: "b", to: "d", if: "y" }, "c>d"],
  );
}

function snapshot({ shapes, connectors, settings }: Diagram): Diagram {
  return { shapes: new Map(shapes), connectors: new Map(connectors), settings };
}

/** An edit may be refused, in which case it must have changed nothing. */
function attempt(store: DiagramStore, edit: Edit): Diff {
  const before = snapshot(store);
  try {
    return store.transact(() => applyEdit(store, edit));
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    expect(snapshot(store)).toEqual(before);
    return emptyDiff();
  }
}

function forAnyRun(check: (store: DiagramStore, edits: Edit[]) => void): void {
  fc.assert(
    fc.property(runs, (edits) => check(startingStore(), edits)),
    SEEDED,
  );
}

test("the random runs make every operation change something", () => {
  const effective = new Set<string>();
  forAnyRun((store, edits) => {
    for (const edit of edits) if (!isEmptyDiff(attempt(store, edit))) effective.add(edit.name);
  });
  expect([...effective].sort()).toEqual(OPERATION_NAMES.toSorted());
});

test("any run of edits undoes to the start and redoes to the end, through every state between", () => {
  forAnyRun((store, edits) => {
    const history = new History();
    const states = [snapshot(store)];
    for (const edit of edits) {
      const diff = attempt(store, edit);
      history.record(diff);
      if (!isEmptyDiff(diff)) states.push(snapshot(store));
    }
    for (const state of states.toReversed().slice(1)) {
      store.apply(history.undo() ?? emptyDiff());
      expect(snapshot(store)).toEqual(state);
    }
    expect(history.canUndo).toBe(false);
    for (const state of states.slice(1)) {
      store.apply(history.redo() ?? emptyDiff());
      expect(snapshot(store)).toEqual(state);
    }
    expect(history.canRedo).toBe(false);
  });
});

function faultsOf(store: DiagramStore): string[] {
  const [shapes, connectors] = [[...store.shapes.values()], [...store.connectors.values()]];
  const ids = (records: readonly { id: string }[]): string => JSON.stringify(records.map(({ id }) => id).sort());
  const faults = shapes.flatMap((shape) => {
    const { id, kind } = shape;
    const ancestors = ancestorsOf(store, shape);
    const attached = connectors.filter(({ from, to }) => from === id || to === id);
    return [
      ancestors[0]?.id !== shape.in && `${id} is in a shape that is gone`,
      !ancestors.every(isContainer) && `${id} is in a shape that is no container`,
      kind === "assembly" && ancestors.some((outer) => outer.kind !== "group") && `assembly ${id} is nested`,
      ids(store.membersOf(id)) !== ids(shapes.filter((other) => other.in === id)) && `${id} has stale members`,
      ids(store.connectorsAt(id)) !== ids(attached) && `${id} has stale connectors`,
    ];
  });
  const dangling = connectors.filter(({ from, to }) =>
    [from, to].some((end) => typeof end === "string" && !store.shapes.has(end)),
  );
  return [...faults.filter((fault) => fault !== false), ...dangling.map(({ id }) => `${id} dangles`)];
}

test("no edit leaves a dangling member or connector, or an assembly where none can be", () => {
  forAnyRun((store, edits) => {
    for (const edit of edits) {
      attempt(store, edit);
      expect(faultsOf(store)).toEqual([]);
    }
  });
});

/** A connector's id is not saved. */
function connectorsOf(diagram: Diagram): string[] {
  return [...diagram.connectors.values()]
    .map(({ id: _, ...fields }) => JSON.stringify(Object.entries(fields).sort(([a], [b]) => compareText(a, b))))
    .sort();
}

test("the result of any run of edits survives saving and loading exactly", () => {
  forAnyRun((store, edits) => {
    for (const edit of edits) attempt(store, edit);
    const text = writeDiagram(store);
    const loaded = readStore(text);
    expect(loaded.shapes).toEqual(store.shapes);
    expect(connectorsOf(loaded)).toEqual(connectorsOf(store));
    expect(writeDiagram(loaded)).toBe(text);
  });
});

function appearanceOf(scene: Scene): unknown {
  const everywhere = { x: -1e7, y: -1e7, width: 2e7, height: 2e7 };
  return {
    shapes: scene.shapesIn(everywhere).map(({ shape, box, rank }) => ({ shape, box, rank })),
    connectors: scene
      .connectorsIn(everywhere)
      .sort((a, b) => compareText(a.connector.id, b.connector.id))
      .map((placed) => ({ connector: placed.connector, line: scene.lineOf(placed) })),
    counts: [scene.shapes.size, scene.connectors.size],
  };
}

test.each([undefined, "lib"])("a scene that follows the edits equals a fresh one, on page %s", (page) => {
  forAnyRun((store, edits) => {
    const scene = new Scene(store, page);
    appearanceOf(scene);
    for (const edit of edits) {
      const diff = attempt(store, edit);
      if (page !== undefined && !store.shapes.has(page)) return;
      if (isEmptyDiff(diff)) continue;
      scene.update(diff);
      expect(appearanceOf(scene)).toEqual(appearanceOf(new Scene(store, page)));
    }
  });
});
