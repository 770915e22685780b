import { expect, test } from "vitest";
import { fitting, including } from "./camera.ts";

const VIEW = { width: 600, height: 400 };

test("a shape that is brought into view stays above the zoom control", () => {
  const [low, tall] = [
    { x: 10, y: 310, width: 176, height: 80 },
    { x: 0, y: 0, width: 900, height: 900 },
  ];
  for (const [box, { y, zoom }] of [
    [low, including({ x: 0, y: 0, zoom: 1 }, low, VIEW)],
    [tall, fitting(tall, VIEW)],
  ] as const)
    expect((box.y + box.height - y) * zoom).toBeLessThan(VIEW.height - 40);
});
