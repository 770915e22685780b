import fc from "fast-check";
import { expect, test } from "vitest";
import { storeOf } from "../diagram/testing/stores.ts";
import { moveShapes } from "../edit/shapes.ts";
import { type Box, grown, holds, overlaps, type Point, segmentsOf, spanning } from "./box.ts";
import { elbowRoute, straightRoute } from "./routing.ts";
import { Scene } from "./scene.ts";

const at = (x: number, y: number): Box => ({ x, y, width: 100, height: 60 });

function crosses(line: readonly Point[], box: Box): boolean {
  return segmentsOf(line).some(([a, b]) => overlaps(spanning(a, b), grown(box, -1)));
}

test("shapes that face each other are joined by one stretch", () => {
  expect(elbowRoute({ box: at(0, 0) }, { box: at(200, 0) })).toEqual([
    { x: 100, y: 30 },
    { x: 200, y: 30 },
  ]);
});

test("an elbow between separate shapes is right-angled, touches both and crosses neither", () => {
  const [place, size] = [fc.integer({ min: -300, max: 300 }), fc.integer({ min: 32, max: 300 })];
  const box = fc.record({ x: place, y: place, width: size, height: size });
  fc.assert(
    fc.property(box, box, (from, to) => {
      fc.pre(!overlaps(grown(from, 1), to));
      const line = elbowRoute({ box: from }, { box: to });
      expect(segmentsOf(line).filter(([a, b]) => a.x !== b.x && a.y !== b.y)).toEqual([]);
      expect([holds(from, line[0] as Point), holds(to, line.at(-1) as Point)]).toEqual([true, true]);
      expect([crosses(line, from), crosses(line, to)]).toEqual([false, false]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("an elbow goes around a shape in its way, and a loop around its own shape", () => {
  const box = at(0, 0);
  expect(crosses(elbowRoute({ box }, { box: at(400, 0) }, [at(200, 0)]), at(200, 0))).toBe(false);
  const loop = elbowRoute({ box }, { box });
  expect(loop.length).toBeGreaterThan(3);
  expect(crosses(loop, box)).toBe(false);
});

test("a straight connector ends on the outline, not the box", () => {
  const [start] = straightRoute({ box: at(0, 0), look: "diamond" }, { box: at(200, 120) });
  expect(start).toEqual({ x: expect.closeTo(75), y: expect.closeTo(45) });
});

test("connectors there and back do not lie on each other", () => {
  const scene = new Scene(storeOf({ a: { at: [0, 0, 100, 60] }, b: { at: [200, 0, 100, 60] } }, ["a>b", "b>a"]));
  const points = [...scene.connectors.values()].flatMap((placed) => scene.lineOf(placed));
  expect(new Set(points.map(({ x, y }) => `${x} ${y}`)).size).toBe(points.length);
});

test("a route is worked out again when a member that sticks out of its container is carried into its way", () => {
  const store = storeOf(
    {
      a: { at: [0, 0, 100, 60] },
      b: { at: [400, 0, 100, 60] },
      group: { kind: "group", at: [200, 600, 100, 100] },
      member: { in: "group", at: [0, -300, 100, 60] },
    },
    ["a>b"],
  );
  const scene = new Scene(store);
  const line = (): Point[] => [...scene.connectors.values()].flatMap((placed) => scene.lineOf(placed));
  expect(crosses(line(), at(200, 0))).toBe(true);
  scene.update(store.transact(() => moveShapes(store, ["group"], { x: 0, y: -300 })));
  expect(crosses(line(), at(200, 0))).toBe(false);
});
