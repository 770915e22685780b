import { between, distance, type Point, segmentsOf } from "./box.ts";

/** Cuts a line's long stretches at every `length`, never near a corner. Each piece starts where the last ended. */
export function piecesOf(line: readonly Point[], length: number): Point[][] {
  const pieces = [line.slice(0, 1)];
  for (const [start, end] of segmentsOf(line)) {
    const whole = distance(start, end);
    // A bound on the count, because a file can put a shape at any distance.
    const step = length * Math.ceil(whole / length / 500);
    for (let along = step; along < whole - length / 2; along += step) {
      const cut = between(start, end, along / whole);
      pieces.at(-1)?.push(cut);
      pieces.push([cut]);
    }
    pieces.at(-1)?.push(end);
  }
  return pieces;
}
