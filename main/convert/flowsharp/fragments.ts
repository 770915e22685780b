import type { BBox } from "rbush";
import { encloses, pointBox } from "../../../common/geometry/box.ts";
import { BoxTree, bounds } from "../../../common/geometry/box-tree.ts";
import type { Element } from "./elements.ts";

const FLOW_CHART_PART = /^(AngleBracket|BeginForLoop|EndForLoop|Input|Output)Box$/;
const MOST_CLASSES = 500;

/**
 * The shapes of a flow chart in a class box. Each holds a statement or less, and FlowSharp has already put those
 * together as the box's own code.
 */
export function fragmentsAmong(elements: readonly Element[]): Set<Element> {
  const classes = new BoxTree<BBox & { readonly element: Element }>();
  for (const element of elements.filter(({ kind }) => kind === "CSharpClassBox").slice(0, MOST_CLASSES))
    classes.insert({ ...bounds(element.box), element });
  const around = (inner: Element): Element[] =>
    classes
      .search(bounds(pointBox(inner.box)))
      .flatMap(({ element }) => (element !== inner && encloses(element.box, inner.box) ? element : []));
  const charted = new Set(elements.filter(({ kind }) => FLOW_CHART_PART.test(kind)).flatMap(around));
  return new Set(elements.filter((element) => around(element).some((outer) => charted.has(outer))));
}
