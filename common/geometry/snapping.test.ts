import { expect, test } from "vitest";
import { snapBox } from "./snapping.ts";

const OTHER = { x: 101, y: 0, width: 100, height: 50 };

test("an edge within reach wins over the grid, and gets a guide across both boxes", () => {
  expect(snapBox({ x: 104, y: 203, width: 40, height: 40 }, [OTHER], 6)).toEqual({
    shift: { x: -3, y: -3 },
    guides: [
      [
        { x: 101, y: 0 },
        { x: 101, y: 240 },
      ],
    ],
  });
});

test("centres meet", () => {
  expect(snapBox({ x: 400, y: 17, width: 40, height: 20 }, [OTHER], 6).shift).toEqual({ x: 0, y: -2 });
});

test("out of reach there is only the grid", () => {
  expect(snapBox({ x: 110, y: 205, width: 40, height: 40 }, [OTHER], 6)).toEqual({ shift: { x: 2, y: 3 }, guides: [] });
});
