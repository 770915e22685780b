import { titleOf } from "../../common/base/text.ts";
import { ancestorsOf, type Shape } from "../../common/diagram/model.ts";
import { iconOfShape } from "../controls/Icon.tsx";
import type { PickItem } from "../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";

/** The shapes that pass a test, by label, each with the containers around it. */
export function shapeItems({ store }: OpenDiagram, passes: (shape: Shape) => boolean = () => true): PickItem<string>[] {
  const collator = new Intl.Collator(undefined, { numeric: true });
  return [...store.shapes.values()]
    .filter(passes)
    .map((shape) => ({
      value: shape.id,
      title: titleOf(shape),
      icon: iconOfShape(store, shape),
      detail: ancestorsOf(store, shape).reverse().map(titleOf).join(" › "),
    }))
    .sort((a, b) => collator.compare(a.title, b.title));
}
