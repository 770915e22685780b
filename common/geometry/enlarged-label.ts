import { type Box, centre, centredAt, gapBetween, grown, overlaps, shifted } from "./box.ts";
import { boxesAlong } from "./lines/labels.ts";
import type { PlacedConnector } from "./lines/router.ts";
import { shapesAround, solidEnds, withBadgeReach } from "./lines/surroundings.ts";
import type { Scene } from "./scene.ts";

/** From afar a label grows by no more than this. */
const MOST_GROWTH = { width: 24, height: 16 };
/** The shares of that growth to try. */
const SHARES = [1, 0.75, 0.5, 0.25];
/** The ways in which a label may grow: evenly, then more and more to one side. */
const LEANS = [0, -0.5, 0.5, -1, 1].flatMap((y) => [0, -0.5, 0.5, -1, 1].map((x) => ({ x, y })));

function obstaclesTo(scene: Scene, placed: PlacedConnector, label: Box): Box[] {
  const area = grown(label, 2 * MOST_GROWTH.width);
  const { from, to } = placed;
  const { solids, texts } = shapesAround(scene.store, from, to, area, scene.shapesIn(withBadgeReach(area)));
  const routes = scene.connectorsIn(area).flatMap((other) => (other === placed ? [] : scene.routeOf(other)));
  // Two labels share the room between them.
  const withShare = (other: Box): Box => {
    const { x, y } = gapBetween(label, other);
    return grown(other, Math.max(0, x, y) / 2);
  };
  return [
    ...solidEnds(from, to),
    ...solids,
    ...texts,
    ...routes.flatMap((route) => [...boxesAlong(route.line), ...(route.label ? [withShare(route.label.box)] : [])]),
  ].filter((box) => overlaps(box, area));
}

/** Where a connector's label is drawn from afar: up to `magnify` times its size, but on no shape, other line or label. */
export function enlargedLabel(scene: Scene, placed: PlacedConnector, magnify: number): Box | undefined {
  const box = scene.routeOf(placed).label?.box;
  if (!box || magnify === 1) return box;
  const most = Math.min(magnify - 1, MOST_GROWTH.width / box.width, MOST_GROWTH.height / box.height);
  const obstacles = obstaclesTo(scene, placed, box);
  for (const share of SHARES) {
    const [wider, higher] = [box.width * most * share, box.height * most * share];
    for (const { x, y } of LEANS) {
      const middle = shifted(centre(box), { x: (x * wider) / 2, y: (y * higher) / 2 });
      const frame = centredAt(middle, { width: box.width + wider, height: box.height + higher });
      if (!obstacles.some((obstacle) => overlaps(grown(frame, 1), obstacle))) return frame;
    }
  }
  return box;
}
