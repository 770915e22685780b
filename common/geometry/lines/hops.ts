import { between, type Point, segmentsOf } from "../box.ts";

/** The points at which a line crosses others. Lines that only touch do not cross. */
export function crossingsOf(line: readonly Point[], others: readonly (readonly Point[])[]): Point[] {
  const stretches = others.flatMap(segmentsOf);
  const isInner = (fraction: number): boolean => fraction > 1e-6 && fraction < 1 - 1e-6;
  return segmentsOf(line).flatMap(([a, b]) =>
    stretches
      .flatMap(([c, d]) => {
        const skew = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
        const own = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / skew;
        const other = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / skew;
        return isInner(own) && isInner(other) ? own : [];
      })
      .sort((first, second) => first - second)
      .map((fraction) => between(a, b, fraction)),
  );
}
