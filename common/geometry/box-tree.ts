import RBush, { type BBox } from "rbush";
import { type Box, bottom, right } from "./box.ts";

interface TreeNode extends BBox {
  readonly leaf: boolean;
  readonly children: readonly TreeNode[];
}

export function bounds(box: Box): BBox {
  return { minX: box.x, minY: box.y, maxX: right(box), maxY: bottom(box) };
}

/** An R-tree that can also say how far it reaches and whether an area is crowded, without listing its items. */
export class BoxTree<Item extends BBox> extends RBush<Item> {
  get extent(): Box | undefined {
    const { children, minX, minY, maxX, maxY }: TreeNode = this.toJSON();
    return children.length > 0 ? { x: minX, y: minY, width: maxX - minX, height: maxY - minY } : undefined;
  }

  hasMoreThan(most: number, { minX, minY, maxX, maxY }: BBox): boolean {
    let count = 0;
    const visit = (node: TreeNode): boolean => {
      const isWithin = node.minX >= minX && node.minY >= minY && node.maxX <= maxX && node.maxY <= maxY;
      if (node.leaf && isWithin) count += node.children.length;
      else
        for (const child of node.children) {
          if (child.minX > maxX || child.minY > maxY || child.maxX < minX || child.maxY < minY) continue;
          if (node.leaf) count++;
          else if (visit(child)) return true;
        }
      return count > most;
    };
    return visit(this.toJSON());
  }
}
