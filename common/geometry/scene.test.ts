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

test("raising and lowering containers and their members gives the order of a fresh scene", () => {
  const change = fc.tuple(fc.nat(11), fc.integer({ min: -2, max: 2 }));
  fc.assert(
    fc.property(fc.array(fc.array(change, { maxLength: 3 }), { maxLength: 6 }), (edits) => {
      const store = new DiagramStore();
      // Three trees, in which each container holds up to two shapes.
      for (let n = 0; n < 12; n++)
        store.setShape(`s${n}`, {
          id: `s${n}`,
          kind: n < 5 ? "group" : "code",
          in: n < 3 ? undefined : `s${Math.floor((n - 3) / 2)}`,
          at: [0, 0, 100, 100],
        });
      const scene = new Scene(store);
      const orderOf = ({ stacked }: Scene) => stacked.map(({ shape, rank }) => `${rank} ${shape.id}`);
      orderOf(scene);
      for (const edit of edits) {
        scene.update(
          store.transact(() => edit.map(([n, z]) => store.setShape(`s${n}`, { ...store.shape(`s${n}`), z }))),
        );
        expect(orderOf(scene)).toEqual(orderOf(new Scene(store)));
      }
    }),
    { seed: 6, numRuns: 100 },
  );
});
