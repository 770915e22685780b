import type { BBox } from "rbush";
import type { Shape } from "../../../common/diagram/model.ts";
import { isContainer } from "../../../common/diagram/model.ts";
import { encloses, pointBox } from "../../../common/geometry/box.ts";
import { BoxTree, bounds } from "../../../common/geometry/box-tree.ts";
import { isAssembly, isGroup } from "../../../common/kinds/traits.ts";
import { FileError } from "../../platform/file-error.ts";
import type { Element } from "./elements.ts";

/** Each shape is tried against every container over its corner. */
const MOST_OVERLAPPING = 500;

export interface Drawn extends Pick<Element, "box" | "children"> {
  readonly guid: string;
  readonly shape: Shape;
}

function listsMembers({ shape, children }: Drawn): boolean {
  return isGroup(shape) && children.length > 0;
}

/**
 * Each shape's container. The smallest assembly or workflow that a shape lies wholly inside decides its meaning.
 * A group holds the shapes that it lists, or without a list those inside it, as long as that changes no meaning.
 */
export function containersOf(items: readonly Drawn[], fileName: string): Map<Drawn, Drawn> {
  const area = ({ box }: Drawn): number => box.width * box.height;
  // Largest first, and of two equal ones the container, so a container is always placed before its members.
  const ordered = items
    .toReversed()
    .sort((a, b) => area(b) - area(a) || Number(isContainer(b.shape)) - Number(isContainer(a.shape)));
  const containers = new Map<Drawn, Drawn>();
  const homes = new Map<Drawn, Drawn | undefined>();
  type Placed = BBox & { readonly item: Drawn; readonly rank: number };
  const byPlace = new BoxTree<Placed>();
  const byMember = new Map<string, Placed[]>();
  for (const [rank, item] of ordered.entries()) {
    const near = [...byPlace.search(bounds(pointBox(item.box))), ...(byMember.get(item.guid) ?? [])];
    if (near.length > MOST_OVERLAPPING)
      throw new FileError(`${fileName} has more than ${MOST_OVERLAPPING} containers in one place, which is the limit.`);
    const candidates = near
      .filter((other) => listsMembers(other.item) || encloses(other.item.box, item.box))
      .sort((a, b) => b.rank - a.rank)
      .map((other) => other.item);
    const home = isAssembly(item.shape) ? undefined : candidates.find(({ shape }) => !isGroup(shape));
    const group = candidates.find((other) => isGroup(other.shape) && homes.get(other) === home);
    const container = group ?? home;
    if (container) containers.set(item, container);
    homes.set(item, home);
    if (!isContainer(item.shape)) continue;
    const placed = { ...bounds(item.box), item, rank };
    if (!listsMembers(item)) byPlace.insert(placed);
    else
      for (const guid of new Set(item.children))
        byMember
          .set(guid, byMember.get(guid) ?? [])
          .get(guid)
          ?.push(placed);
  }
  return containers;
}
