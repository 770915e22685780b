import { encloses } from "../../../common/diagram/geometry/box.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { isContainer } from "../../../common/diagram/model.ts";
import type { Element } from "./elements.ts";

export interface Drawn extends Pick<Element, "box" | "children"> {
  readonly guid: string;
  readonly shape: Shape;
}

/**
 * Each shape's container. The smallest assembly or workflow that a shape lies wholly inside decides its meaning.
 * A group holds the shapes that it lists, or without a list those inside it, as long as that changes no meaning.
 */
export function containersOf(items: readonly Drawn[]): Map<Drawn, Drawn> {
  const area = ({ box }: Drawn): number => box.width * box.height;
  // Largest first, and of two equal ones the container, so a container is always placed before its members.
  const ordered = items
    .toReversed()
    .sort((a, b) => area(b) - area(a) || Number(isContainer(b.shape)) - Number(isContainer(a.shape)));
  const containers = new Map<Drawn, Drawn>();
  const homes = new Map<Drawn, Drawn | undefined>();
  const placed: Drawn[] = [];
  for (const item of ordered) {
    const isAround = (other: Drawn): boolean => encloses(other.box, item.box);
    const home =
      item.shape.kind === "assembly"
        ? undefined
        : placed.findLast((other) => other.shape.kind !== "group" && isAround(other));
    const group = placed.findLast(
      (other) =>
        other.shape.kind === "group" &&
        homes.get(other) === home &&
        (other.children.length > 0 ? other.children.includes(item.guid) : isAround(other)),
    );
    const container = group ?? home;
    if (container) containers.set(item, container);
    homes.set(item, home);
    if (isContainer(item.shape)) placed.push(item);
  }
  return containers;
}
