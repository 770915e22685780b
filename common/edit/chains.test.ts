import { describe, expect, test } from "vitest";
import type { ConnectorFields } from "../diagram/schema.ts";
import { type DiagramStore, EditError, invertDiff } from "../diagram/store.ts";
import { linksOf, storeOf } from "../diagram/testing/stores.ts";
import { centre, overlaps } from "../geometry/box.ts";
import { localBox } from "../geometry/placement.ts";
import { PRESETS } from "../kinds/toolbox.ts";
import { connect, insertStep } from "./connectors.ts";
import { addNextStep, dropContainer, dropIntoChain } from "./presets.ts";
import { removeSelection } from "./remove.ts";

function workflow(...links: (string | ConnectorFields)[]): DiagramStore {
  return storeOf(
    {
      flow: { kind: "workflow", at: [0, 0, 720, 200] },
      a: { in: "flow", at: [24, 48, 120, 56], start: true },
      b: { in: "flow", at: [200, 48, 120, 56] },
      c: { in: "flow", at: [376, 48, 120, 56] },
      d: { in: "flow", at: [552, 48, 120, 56], look: "diamond" },
      outside: { at: [112, 48, 120, 56] },
    },
    links,
  );
}

function without(store: DiagramStore, ...shapes: string[]): DiagramStore {
  removeSelection(store, { shapes, connectors: [] });
  return store;
}

describe("inserting a step", () => {
  test("joins the workflow, makes room, and undoes to the old connector", () => {
    const store = workflow("a>b", "b>c");
    const diff = store.transact(() => dropIntoChain(store, "a->b", "outside"));
    expect(linksOf(store)).toEqual(["a>outside", "b>c", "outside>b"]);
    expect(store.shape("outside").in).toBe("flow");
    const boxes = store.membersOf("flow").map(localBox);
    expect(boxes.filter((box) => boxes.some((other) => other !== box && overlaps(box, other)))).toEqual([]);
    store.apply(invertDiff(diff));
    expect(linksOf(store)).toEqual(["a>b", "b>c"]);
  });

  test("leaves the condition on the first half", () => {
    const store = workflow({ from: "a", to: "c", when: "yes" });
    insertStep(store, "a->c", "b");
    expect([...store.connectors.values()].map(({ from, to, when }) => [from, to, when])).toEqual([
      ["a", "b", "yes"],
      ["b", "c", undefined],
    ]);
  });

  test("is refused for a shape of no workflow", () => {
    expect(() => insertStep(workflow("a>b"), "a->b", "outside")).toThrow(EditError);
  });
});

describe("deleting a step", () => {
  test.each([
    [["b"], ["a>c", "c>d"]],
    [["b", "c"], ["a>d"]],
    [["c", "b"], ["a>d"]],
    [["d"], ["a>b", "b>c"]],
  ])("%j leaves %j", (shapes, links) => {
    expect(linksOf(without(workflow("a>b", "b>c", "c>d"), ...shapes))).toEqual(links);
  });

  test("hands the start on", () => {
    expect(without(workflow("a>b"), "a").shape("b").start).toBe(true);
  });

  test("does not guess between branches", () => {
    expect(linksOf(without(workflow("a>b", "b>c", "b>d"), "b"))).toEqual([]);
  });

  test("makes neither a second connector nor a loop on one step", () => {
    expect(linksOf(without(workflow("a>b", "b>c", "a>c"), "b"))).toEqual(["a>c"]);
    expect(linksOf(without(workflow("a>b", "b>a"), "b"))).toEqual([]);
  });
});

test("connecting twice gives one connector, and a diamond answers yes, then no", () => {
  const store = workflow();
  expect(connect(store, "a", "b")).toBe(connect(store, "a", "b"));
  expect(["a", "b"].map((to) => store.connector(connect(store, "d", to)).when)).toEqual([true, false]);
});

test("a decision's next steps lie beside it and below it", () => {
  const store = workflow();
  const [yes, no] = [1, 2].map(() => localBox(store.shape(addNextStep(store, "d"))));
  const decision = centre(localBox(store.shape("d")));
  expect([centre(yes).y, centre(no).x]).toEqual([decision.y, decision.x]);
});

test.each([
  ["takes in a shape that it covers", { x: -50, y: -50 }, ["code"]],
  ["moves off one that it grazes", { x: 150, y: 60 }, []],
  ["moves off an assembly, which it cannot hold", { x: 950, y: -50 }, []],
])("a dropped assembly %s", (_, corner, members) => {
  const store = storeOf({ code: { at: [0, 0, 176, 80] }, lib: { kind: "assembly", at: [1000, 0, 200, 100] } });
  const id = dropContainer(store, PRESETS.assembly, { ...corner, width: 400, height: 280 });
  expect(store.membersOf(id).map((member) => member.id)).toEqual(members);
  const under = store.membersOf(undefined).filter((other) => overlaps(localBox(other), localBox(store.shape(id))));
  expect(under.map((shape) => shape.id)).toEqual([id]);
});
