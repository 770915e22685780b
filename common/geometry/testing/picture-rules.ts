// Judges a drawn SVG by the rules for lines. It reads the markup alone, and shares no code with the router.

type Point = readonly [x: number, y: number];
type Stretch = readonly [Point, Point];

interface DrawnShape {
  readonly id: string;
  readonly outline: Point[];
  readonly badges: Point[][];
}

export interface DrawnLine {
  readonly from: string;
  readonly to: string;
  readonly points: Point[];
  readonly hops: number;
  readonly label?: Point[];
}

/** Lines nearer than this look like one. */
const APART = 4;
const ARGUMENTS: Readonly<Record<string, number>> = { m: 2, l: 2, h: 1, v: 1, q: 4, a: 7, z: 0 };

/** A path's corners. A round corner counts as sharp, a hop as straight, and half an ellipse as eight stretches. */
function pointsOf(path: string, [left, top]: Point = [0, 0]): Point[] {
  const points: Point[] = [];
  for (const [, command = "", text = ""] of path.matchAll(/([MLHVQAZ])([^MLHVQAZ]*)/gi)) {
    const values = (text.match(/-?[\d.]+(?:e-?\d+)?/g) ?? []).map(Number);
    const [x, y] = points.at(-1) ?? [0, 0];
    const [a = 0, b = 0, dx = 0, dy = 0] = [values[0], values[1], values.at(-2), values.at(-1)];
    if (values.length !== ARGUMENTS[command.toLowerCase()]) throw new Error(`Cannot read the path ${path}`);
    if (command === "a" && dy === 0)
      for (let part = 1; part < 8; part++)
        points.push([
          x + (dx / 2) * (1 - Math.cos((part * Math.PI) / 8)),
          y - Math.sign(dx) * b * Math.sin((part * Math.PI) / 8),
        ]);
    if (command === "Q") points.push([a, b]);
    if (command === "h") points.push([x + a, y]);
    else if (command === "v") points.push([x, y + a]);
    else if (command === "a") points.push([x + dx, y + dy]);
    else if (command !== "z") points.push([dx, dy]);
  }
  return points.map(([x, y]) => [x + left, y + top]);
}

export function readPicture(svg: string): { shapes: DrawnShape[]; lines: DrawnLine[] } {
  const [shapes, lines]: [DrawnShape[], DrawnLine[]] = [[], []];
  for (const [, attributes = "", content = ""] of svg.matchAll(/<g ([^>]*)>(.*?)<\/g>/gs)) {
    const attribute = (name: string): string | undefined => attributes.match(`${name}="([^"]*)"`)?.[1];
    const [first = "", ...rest] = [...content.matchAll(/<path d="([^"]*)"/g)].map(([, path = ""]) => path);
    const pills = rest.filter((path) => /^M[^a-z]*h[^a-z]*a/.test(path));
    const id = attribute("data-shape");
    if (id === undefined) {
      const [from = "", to = ""] = [attribute("data-from"), attribute("data-to")];
      const label = content.includes("<text") ? pointsOf(pills.at(-1) ?? "") : undefined;
      lines.push({ from, to, points: pointsOf(first), hops: first.split("A").length - 1, label });
      continue;
    }
    const [x = 0, y = 0] = (attribute("transform")?.match(/-?[\d.]+/g) ?? []).map(Number);
    const outline = pointsOf(first, [x, y]);
    const badges = pills
      .map((path) => pointsOf(path, [x, y]))
      .filter((pill) => !pill.some((point) => depthIn(outline, point) > -1));
    shapes.push({ id, outline, badges });
  }
  return { shapes, lines };
}

function stretchesOf(points: readonly Point[], isClosed = false): Stretch[] {
  const all = isClosed ? [...points, ...points.slice(0, 1)] : points;
  return all.slice(1).flatMap((end, index): Stretch[] => {
    const start = all[index] ?? end;
    return Math.hypot(end[0] - start[0], end[1] - start[1]) > 0.01 ? [[start, end]] : [];
  });
}

/** How far a point lies within a convex outline that runs clockwise; negative outside. */
function depthIn(outline: readonly Point[], [x, y]: Point): number {
  let depth = Infinity;
  for (let index = 0; index < outline.length; index++) {
    const [[ax, ay] = [0, 0], [bx, by] = [0, 0]] = [outline[index], outline[(index + 1) % outline.length]];
    const length = Math.hypot(bx - ax, by - ay);
    if (length > 0.01) depth = Math.min(depth, ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length);
  }
  return depth;
}

/** Whether some part of a line lies more than `depth` within a convex outline. */
function enters(stretches: readonly Stretch[], outline: readonly Point[], depth: number): boolean {
  const sides = stretchesOf(outline, true);
  return stretches.some((stretch) => {
    let [low, high] = [0, 1];
    for (const [[ax, ay], [bx, by]] of sides) {
      const length = Math.hypot(bx - ax, by - ay);
      const [start = 0, end = 0] = stretch.map(
        ([x, y]) => ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / length - depth,
      );
      if (start <= 0 && end <= 0) return false;
      if (start <= 0) low = Math.max(low, start / (start - end));
      if (end <= 0) high = Math.min(high, start / (start - end));
    }
    return low < high;
  });
}

function meet(a: readonly Point[], b: readonly Point[]): boolean {
  return enters(stretchesOf(a, true), b, 0) || enters(stretchesOf(b, true), a, 0);
}

function runAlong(first: readonly Stretch[], second: readonly Stretch[]): boolean {
  return first.some(([[ax, ay], [bx, by]]) => {
    const length = Math.hypot(bx - ax, by - ay);
    const [ux, uy] = [(bx - ax) / length, (by - ay) / length];
    return second.some((other) => {
      if (other.some(([x, y]) => Math.abs(ux * (y - ay) - uy * (x - ax)) >= APART)) return false;
      const alongs = other.map(([x, y]) => ux * (x - ax) + uy * (y - ay));
      return Math.min(length, Math.max(...alongs)) - Math.max(0, Math.min(...alongs)) > 1;
    });
  });
}

/** Every breach of the rules, in words. `containersOf` names the containers around a shape. */
export function breachesIn(svg: string, containersOf: (id: string) => readonly string[]): string[] {
  const { shapes, lines } = readPicture(svg);
  const found: string[] = [];
  const nameOf = ({ from, to }: DrawnLine): string => `${from}>${to}`;
  const tipsOf = ({ points }: DrawnLine): Point[] => [...points.slice(0, 1), ...points.slice(-1)];
  const stretches = new Map(lines.map((line) => [line, stretchesOf(line.points)]));
  for (const [index, line] of lines.entries()) {
    const { from, to, label } = line;
    const own = stretches.get(line) ?? [];
    const breach = (isBroken: unknown, what: string): unknown => isBroken && found.push(`${nameOf(line)} ${what}`);
    const around = [from, to].flatMap((end) => (end === "" ? [] : containersOf(end)));
    for (const { id, outline, badges } of shapes) {
      const ends = tipsOf(line).filter((_, end) => [from, to][end] === id);
      breach(
        ends.some((tip) => Math.abs(depthIn(outline, tip)) > 3),
        `does not end on ${id}`,
      );
      breach(!around.includes(id) && enters(own, outline, ends.length > 0 ? 3 : -1), `passes through ${id}`);
      breach(runAlong(own, stretchesOf(outline, true)), `runs along the border of ${id}`);
      breach(
        badges.some((badge) => enters(own, badge, 0)),
        `passes through a badge of ${id}`,
      );
      const covered = around.includes(id) ? badges : [outline, ...badges];
      breach(label && covered.some((part) => meet(label, part)), `has its label on ${id}`);
    }
    breach(label && !enters(own, label, -1), "has its label away from it");
    for (const [place, other] of lines.entries()) {
      const theirs = stretches.get(other) ?? [];
      breach(place !== index && label && enters(theirs, label, -1), `has its label on ${nameOf(other)}`);
      if (place <= index) continue;
      const isShared = ([x, y]: Point): boolean =>
        tipsOf(other).some((tip) => Math.hypot(tip[0] - x, tip[1] - y) < APART);
      breach(tipsOf(line).some(isShared), `shares an end with ${nameOf(other)}`);
      breach(runAlong(own, theirs), `runs along ${nameOf(other)}`);
      breach(label && other.label && meet(label, other.label), `has its label on that of ${nameOf(other)}`);
    }
  }
  return found;
}
