import fc from "fast-check";
import { expect, test } from "vitest";
import { DiagramStore } from "../diagram/store.ts";
import { Scene } from "./scene.ts";

const EVERYWHERE = { x: -1e6, y: -1e6, width: 2e6, height: 2e6 };

/** Enough shapes that some connectors pass too many to go around, and some just do not. */
function crowd() {
  const store = new DiagramStore();
  store.setShape("box", { id: "box", kind: "group", at: [0, 0, 900, 900] });
  for (let n = 0; n < 81; n++)
    store.setShape(`s${n}`, {
      id: `s${n}`,
      kind: "code",
      in: n % 2 ? "box" : undefined,
      at: [(n % 9) * 100, Math.floor(n / 9) * 100, 40, 30],
    });
  for (const to of [61, 62, 69, 70, 71, 78, 80])
    store.setConnector(`c${to}`, { id: `c${to}`, from: "s0", to: `s${to}` });
  return store;
}

const pictureOf = (scene: Scene) => ({
  extent: scene.extent,
  lines: Object.fromEntries([...scene.connectors].map(([id, placed]) => [id, scene.lineOf(placed)])),
});

test("a crowded scene that follows moves has the order, extent and routes of a fresh one", () => {
  const place = fc.integer({ min: -200, max: 1200 });
  const move = fc.tuple(fc.nat(80), place, place, fc.nat(2));
  fc.assert(
    fc.property(fc.array(move, { maxLength: 8 }), (moves) => {
      const store = crowd();
      const scene = new Scene(store);
      pictureOf(scene);
      for (const [n, x, y, z] of moves) {
        scene.update(store.transact(() => store.setShape(`s${n}`, { ...store.shape(`s${n}`), z, at: [x, y, 40, 30] })));
        const fresh = new Scene(store);
        expect(scene.shapesIn(EVERYWHERE).map(({ shape }) => shape.id)).toEqual(
          fresh.stacked.map(({ shape }) => shape.id),
        );
        expect(pictureOf(scene)).toEqual(pictureOf(fresh));
      }
    }),
    { seed: 6, numRuns: 40 },
  );
});
