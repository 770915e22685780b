import ELK from "elkjs";
import { expect, test } from "vitest";
import type { DiagramStore } from "../diagram/store.ts";
import { storeOf } from "../diagram/testing/stores.ts";
import { applyArrangement } from "../edit/arrange.ts";
import { type Box, encloses, overlaps, right } from "./box.ts";
import { arrange } from "./layout.ts";
import { absoluteBox } from "./placement.ts";
import { Scene } from "./scene.ts";

function boxOf(store: DiagramStore, id: string): Box {
  return absoluteBox(store, store.shape(id));
}

test("a chain runs left to right, inside its containers and clear of its neighbours", async () => {
  const store = storeOf(
    {
      app: {},
      lib: { kind: "assembly" },
      packet: { in: "lib" },
      flow: { kind: "workflow", in: "lib" },
      c: { in: "flow", start: true },
      a: { in: "flow" },
      b: { in: "flow" },
    },
    ["app>lib", "c>a", "a>b", "b>c"],
  );
  const engine = async (): Promise<InstanceType<typeof ELK>> => new ELK();
  applyArrangement(store, await arrange(store, undefined, () => true, engine));
  expect(right(boxOf(store, "c"))).toBeLessThan(boxOf(store, "a").x);
  expect(right(boxOf(store, "a"))).toBeLessThan(boxOf(store, "b").x);
  for (const { id, in: container } of store.shapes.values()) {
    const met = store.membersOf(container).filter((other) => overlaps(boxOf(store, id), boxOf(store, other.id)));
    expect(met.map((other) => other.id)).toEqual([id]);
    if (container) expect(encloses(boxOf(store, container), boxOf(store, id))).toBe(true);
  }
});

test("shapes without a place go below those that have one, and need no engine", async () => {
  const store = storeOf({ placed: { at: [40, 40, 100, 60] }, fresh: {} });
  const noEngine = (): Promise<never> => Promise.reject(new Error("The engine was loaded."));
  const arrangement = await arrange(store, undefined, ({ at }) => !at, noEngine);
  expect([...arrangement.keys()]).toEqual(["fresh"]);
  expect(arrangement.get("fresh")?.[1]).toBeGreaterThan(100);
});

async function workflowOf(links: Parameters<typeof storeOf>[1], ids: readonly string[]) {
  const steps = ids.map((id, index) => [id, { in: "flow", start: index === 0 || undefined }]);
  const store = storeOf({ flow: { kind: "workflow" }, ...Object.fromEntries(steps) }, links);
  applyArrangement(
    store,
    await arrange(
      store,
      undefined,
      () => true,
      async () => new ELK(),
    ),
  );
  return store;
}

test("the main path is straight, with error routes on one side and other branches on the other", async () => {
  const store = await workflowOf(
    [
      ...["a>b", "c>d", "retry>a"],
      { from: "b", to: "c", when: true },
      { from: "b", to: "retry", when: false },
      { from: "a", to: "oops", onError: true },
      { from: "d", to: "alas", onError: true },
    ],
    ["a", "b", "c", "d", "retry", "oops", "alas"],
  );
  const sideOf = (id: string) => Math.sign(boxOf(store, id).y - boxOf(store, "a").y);
  expect(["b", "c", "d", "retry", "oops", "alas"].map(sideOf)).toEqual([0, 0, 0, -1, 1, 1]);
});

test.each([12, 25, 80])("a chain of %i steps is no strip, and each step is next to the one before", async (count) => {
  const ids = Array.from({ length: count }, (_, index) => `s${index}`);
  const store = await workflowOf(
    ids.slice(1).map((id, index) => `${ids[index]}>${id}`),
    ids,
  );
  const { width, height } = boxOf(store, "flow");
  expect(Math.max(width / height, height / width)).toBeLessThan(2.5);
  const scene = new Scene(store);
  expect([...scene.connectors.values()].filter((placed) => scene.lineOf(placed).length > 2)).toEqual([]);
});
