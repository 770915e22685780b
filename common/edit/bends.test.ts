import { expect, test } from "vitest";
import { DiagramStore } from "../diagram/store.ts";
import { readStore, storeOf } from "../diagram/testing/stores.ts";
import { readDiagram } from "../format/read.ts";
import { writeDiagram } from "../format/write.ts";
import { viaOf } from "../geometry/lines/reach.ts";
import { conflictsIn } from "../merge/conflicts.ts";
import { mergeDiagrams } from "../merge/merge.ts";
import { applyArrangement, groupShapes, moveSelection, ungroup } from "./arrange.ts";
import { fragmentOf, pasteFragment } from "./clipboard.ts";
import { reverseConnector, updateConnector } from "./connectors.ts";
import { applyOperations } from "./operations.ts";
import { removeSelection } from "./remove.ts";
import { moveShapes, resizeShape, setContainer } from "./shapes.ts";

const ID = "a->b";
const bent = () =>
  storeOf(
    {
      box: { kind: "group", at: [100, 100, 600, 400] },
      a: { in: "box", at: [40, 60, 120, 60] },
      b: { in: "box", at: [440, 60, 120, 60] },
      c: { at: [900, 0, 120, 60] },
    },
    [
      {
        from: "a",
        to: "b",
        fromSide: "bottom",
        toSide: "left",
        via: [
          [100, 300],
          [400, 300],
        ],
        labelAt: 0.25,
      },
    ],
  );
const bendsOf = (store: DiagramStore, id = ID) => viaOf(store, store.connector(id)).flatMap(({ x, y }) => [x, y]);
const [STILL, CARRIED] = [
  [200, 400, 500, 400],
  [210, 420, 510, 420],
];
const BY = { x: 10, y: 20 };

test.each<[string, (store: DiagramStore) => unknown, number[]]>([
  ["their container moves", (store) => moveShapes(store, ["box"], BY), CARRIED],
  ["both ends move", (store) => moveSelection(store, { shapes: ["a", "b"], connectors: [ID] }, BY), CARRIED],
  ["one end moves", (store) => moveShapes(store, ["a"], BY), [210, 400, 500, 400]],
  [
    "the container grows to the left",
    (store) => resizeShape(store, "box", { x: 0, y: 0, width: 700, height: 500 }),
    STILL,
  ],
  ["an end leaves the container", (store) => setContainer(store, ["a"], undefined), STILL],
  ["the ends are grouped", (store) => groupShapes(store, ["a", "b"], "Inner"), STILL],
  ["the container is removed", (store) => ungroup(store, "box"), STILL],
  [
    "a script takes an end out",
    (store) => applyOperations(store, [{ op: "set", id: "b", unset: ["in"], at: [540, 160, 120, 60] }]),
    STILL,
  ],
])("bends are where they belong after %s", (_, edit, expected) => {
  const store = bent();
  edit(store);
  expect(bendsOf(readStore(writeDiagram(store)))).toEqual(expected);
});

test.each([
  [["a", "b"], { x: 150, y: 180 }, undefined],
  [["a", "b"], { x: 150, y: 180 }, "box"],
  [["box"], { x: 110, y: 120 }, undefined],
])("a copy of %s pasted at %o in %s has its bends and sides", (shapes, corner, container) => {
  const store = bent();
  pasteFragment(store, readStore(writeDiagram(fragmentOf(store, { shapes, connectors: [] }))), corner, container);
  const copy = [...store.connectors.values()][1];
  expect(bendsOf(store, copy.id)).toEqual(CARRIED);
  expect(copy).toMatchObject({ fromSide: "bottom", toSide: "left", labelAt: 0.25 });
});

test("a reversed connector keeps its line, and one led elsewhere forgets it", () => {
  const store = bent();
  reverseConnector(store, ID);
  expect(store.connector(ID)).toMatchObject({ fromSide: "left", toSide: "bottom", labelAt: 0.75 });
  expect(bendsOf(store)).toEqual([500, 400, 200, 400]);
  updateConnector(store, ID, { to: "c" });
  expect(store.connector(ID)).toEqual({ id: ID, from: "b", to: "c", fromSide: "left", labelAt: 0.75 });
});

test("layout hands the lines of the shapes that it moves back to the router", () => {
  const store = bent();
  applyArrangement(store, new Map([["a", [24, 48, 120, 60]]]));
  expect(store.connector(ID)).toEqual({ id: ID, from: "a", to: "b", labelAt: 0.25 });
});

test("bends merge with the other side's moves and conditions, and do not keep a deleted connector", () => {
  const [base, ours, theirs, without] = [bent(), bent(), bent(), bent()];
  updateConnector(ours, ID, { via: [[100, 200]], toSide: "top" });
  updateConnector(theirs, ID, { label: "late", labelAt: 0.5 });
  moveShapes(theirs, ["box"], BY);
  const merged = new DiagramStore(mergeDiagrams(base, ours, theirs));
  expect(conflictsIn(merged)).toEqual([]);
  expect(bendsOf(merged)).toEqual([210, 320]);
  expect(merged.connector(ID)).toMatchObject({ toSide: "top", label: "late", labelAt: 0.5 });
  removeSelection(without, { shapes: [], connectors: [ID] });
  expect(mergeDiagrams(base, ours, without).connectors.size).toBe(0);
});

test.each([
  ["fromSide: north", "top, right, bottom or left"],
  ["via: [1, 2]", "[x, y]"],
  ["labelAt: 2", "from 0 to 1"],
])("%s is refused with its line", (field, wanted) => {
  const { diagnostics } = readDiagram(
    `shapewright: 1\nshapes: { a: {} }\nconnectors:\n  - { from: a, to: a, ${field} }\n`,
  );
  expect(diagnostics).toMatchObject([{ line: 4, message: expect.stringContaining(wanted) }]);
});
