import ELK from "elkjs";
import { expect, test } from "vitest";
import type { DiagramStore } from "../diagram/store.ts";
import { storeOf } from "../diagram/testing/stores.ts";
import { applyArrangement } from "../edit/arrange.ts";
import { type Box, encloses, overlaps, right } from "./box.ts";
import { arrange } from "./layout.ts";
import { absoluteBox } from "./placement.ts";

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
