import ELK from "elkjs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { ConnectorFields } from "../../diagram/schema.ts";
import { DiagramStore } from "../../diagram/store.ts";
import { readStore, storeOf } from "../../diagram/testing/stores.ts";
import { applyArrangement } from "../../edit/arrange.ts";
import { moveShapes } from "../../edit/shapes.ts";
import { writeDiagram } from "../../format/write.ts";
import { overlaps, segmentsOf, spanning } from "../box.ts";
import { enlargedLabel } from "../enlarged-label.ts";
import { arrange } from "../layout.ts";
import { Scene } from "../scene.ts";
import { breachesOf, svgOf } from "../testing/drawn.ts";
import { readPicture } from "../testing/picture-rules.ts";
import { randomWorkflow } from "../testing/random-workflows.ts";

const engine = new ELK();
async function laidOut(heap: DiagramStore) {
  const store = new DiagramStore(heap);
  applyArrangement(
    store,
    await arrange(
      store,
      undefined,
      () => true,
      async () => engine,
    ),
  );
  return store;
}
const at = (x: number, y: number) => ({ at: [x, y, 120, 60] as const });
const linesOf = (store: DiagramStore) => readPicture(svgOf(store)).lines;
const routesOf = (scene: Scene) =>
  Object.fromEntries([...scene.connectors].map(([id, placed]) => [id, scene.routeOf(placed)]));

test("in any workflow that is laid out, lines share nothing, avoid shapes and carry clear labels", async () => {
  await fc.assert(
    fc.asyncProperty(randomWorkflow, async (heap) => {
      const store = await laidOut(heap);
      expect(linesOf(store)).toHaveLength(store.connectors.size);
      expect(breachesOf(store)).toEqual([]);
    }),
    { seed: 15, numRuns: 50, endOnFailure: true },
  );
});

test("from afar, labels grow, but onto no step, other line or label", async () => {
  let [labels, enlarged] = [0, 0];
  for (const heap of fc.sample(randomWorkflow, { seed: 15, numRuns: 10 })) {
    const scene = new Scene(await laidOut(heap));
    const steps = scene.stacked.filter(({ shape }) => shape.in === "flow").map(({ box }) => box);
    const drawn = [...scene.connectors.values()].map((placed) => ({
      ...scene.routeOf(placed),
      frame: enlargedLabel(scene, placed, 2),
    }));
    for (const own of drawn) {
      const { frame, label } = own;
      if (!frame || !label) continue;
      const others = drawn
        .filter((other) => other !== own)
        .flatMap((other) => [...segmentsOf(other.line).map(([a, b]) => spanning(a, b)), other.frame ?? []].flat());
      expect([...steps, ...others].filter((box) => overlaps(box, frame))).toEqual([]);
      labels++;
      if (frame.width > label.box.width) enlarged++;
    }
  }
  expect(enlarged).toBeGreaterThan(0.8 * labels);
});

test("the picture depends on the file alone, not on the moves or the order that led to it", async () => {
  const move = fc.tuple(fc.nat(), fc.integer({ min: -200, max: 200 }), fc.integer({ min: -200, max: 200 }));
  await fc.assert(
    fc.asyncProperty(randomWorkflow, fc.array(move, { minLength: 2, maxLength: 3 }), async (heap, moves) => {
      const store = await laidOut(heap);
      const [scene, steps] = [new Scene(store), store.membersOf("flow")];
      for (const [step, x, y] of moves) {
        routesOf(scene);
        scene.update(store.transact(() => moveShapes(store, [steps[step % steps.length].id], { x, y })));
      }
      expect(routesOf(scene)).toEqual(routesOf(new Scene(store)));
      const drawn = (diagram: DiagramStore) => svgOf(diagram).split("\n").sort();
      expect(drawn(readStore(writeDiagram(store)))).toEqual(drawn(store));
    }),
    { seed: 15, numRuns: 12, endOnFailure: true },
  );
});

describe("the checker finds", () => {
  const shapes = { a: at(0, 0), b: at(200, 0), c: at(400, 0), d: at(400, 200) };
  const through = (...via: [number, number][]) => ({ from: "a", to: "d", via });
  test.each<[string, (ConnectorFields | string)[]]>([
    ["a>c passes through b", [{ from: "a", to: "c", route: "straight" }]],
    ["a>d runs along a>d", [through([150, 130], [350, 130]), through([170, 130], [330, 130])]],
    ["a>d runs along the border of b", [through([180, 62], [340, 62])]],
    ["a>b has its label on a", [{ from: "a", to: "b", label: "yes", labelAt: 0 }]],
    ["a>d shares an end with b>d", ["a", "b"].map((from) => ({ from, to: "d", route: "straight", toSide: "top" }))],
  ])("that %s", (breach, links) => expect(breachesOf(storeOf(shapes, links))).toContain(breach));
});

test("a diamond's branches leave from different corners, even towards one side", () => {
  const store = storeOf(
    { ask: { ...at(0, 200), look: "diamond" }, in: at(-240, 200), a: at(300, 0), b: at(300, 190), c: at(300, 400) },
    ["in>ask", "ask>a", "ask>b", "ask>c"],
  );
  const starts = linesOf(store).flatMap(({ from, points }) => (from === "ask" ? [points[0]] : []));
  expect(starts).toEqual([
    [60, 200],
    [120, 230],
    [60, 260],
  ]);
});

test("where two lines must cross, one of them hops", () => {
  const cross = { w: at(-900, 0), e: at(900, 0), n: at(0, -900), s: at(0, 900) };
  expect(
    linesOf(storeOf(cross, ["w>e", "n>s"]))
      .map(({ hops }) => hops)
      .sort(),
  ).toEqual([0, 1]);
});

test("a right-angled line keeps off the end of a slanting one", () => {
  const store = storeOf({ a: at(0, 0), b: at(10, 300), c: at(400, 160) }, [
    { from: "a", to: "b", route: "straight" },
    "a>c",
  ]);
  expect(breachesOf(store)).toEqual([]);
});

test("a label that does not fit between two shapes gets a longer line", () => {
  expect(
    breachesOf(storeOf({ a: at(0, 0), b: at(160, 0) }, [{ from: "a", to: "b", label: "a label of some length" }])),
  ).toEqual([]);
});

test("moving a shape leaves alone the lines that it is not in the way of", () => {
  const store = storeOf({ a: at(0, 0), b: at(400, 160), c: at(0, 320), loose: at(200, -120) }, ["a>b", "c>b", "b>a"]);
  const scene = new Scene(store);
  const before = routesOf(scene);
  for (const x of [7, 30, -90]) {
    scene.update(store.transact(() => moveShapes(store, ["loose"], { x, y: -3 })));
    for (const [id, route] of Object.entries(routesOf(scene))) expect(route).toBe(before[id]);
  }
});

test("sides, bends and a label's place are followed, and bends count from the container's corner", () => {
  const store = storeOf(
    {
      box: { kind: "group", at: [1000, 1000, 700, 500] },
      a: { in: "box", ...at(40, 60) },
      b: { in: "box", ...at(440, 60) },
    },
    [
      {
        from: "a",
        to: "b",
        fromSide: "bottom",
        toSide: "right",
        via: [
          [100, 300],
          [600, 300],
        ],
        label: "x",
        labelAt: 0.5,
      },
    ],
  );
  const [route] = Object.values(routesOf(new Scene(store)));
  expect(route.line.map(({ x, y }) => [x - 1000, y - 1000])).toEqual([
    [100, 120],
    [100, 300],
    [600, 300],
    [600, 90],
    [560, 90],
  ]);
  expect(route.label?.box).toMatchObject({ x: 1385 - (route.label?.box.width ?? 0) / 2, y: 1291 });
});
