import { expect, test } from "vitest";
import { diagramText, parse } from "../testing/workbench.ts";
import { renderPng } from "./render.ts";

function pngWith(label: string, code: string): Promise<Buffer> {
  return renderPng(parse(diagramText({ a: { label, code, at: [0, 0, 200, 100] } })), ".");
}

test("a PNG has twice the picture's size, and shows labels and code without the machine's fonts", async () => {
  const [png, relabelled, recoded] = await Promise.all([pngWith("A", "x"), pngWith("B", "x"), pngWith("A", "y")]);
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 496, 296]);
  expect([png.equals(relabelled), png.equals(recoded), png.equals(await pngWith("A", "x"))]).toEqual([
    false,
    false,
    true,
  ]);
});
