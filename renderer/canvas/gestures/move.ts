import { growContainersOf, moveSelection } from "../../../common/edit/arrange.ts";
import { canInsert } from "../../../common/edit/connectors.ts";
import { dropIntoChain } from "../../../common/edit/presets.ts";
import { setContainer } from "../../../common/edit/shapes.ts";
import { newcomersOf, outermost } from "../../../common/edit/tree.ts";
import { difference, ORIGIN, type Point, shifted, union } from "../../../common/geometry/box.ts";
import { absoluteBox } from "../../../common/geometry/placement.ts";
import { containerAt } from "../../actions/drop-target.ts";
import { chainAt } from "../hits.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, snapped } from "./gesture.ts";

/** Drags the selection. The container under the pointer takes it; a loose step that lands on a connector joins the chain. */
export function move(view: CanvasView, start: Point): Gesture {
  const { diagram } = view;
  const { store } = diagram;
  const selection = diagram.selection.value;
  const shapes = outermost(store, selection.shapes);
  const ids = shapes.map(({ id }) => id);
  const newcomers = newcomersOf(store, shapes);
  const box = union(shapes.map((shape) => absoluteBox(store, shape)));
  const home = containerAt(diagram.scene, start, newcomers);
  const insertable = ids.length === 1 ? ids.find((id) => canInsert(store, id)) : undefined;
  const draft = diagram.begin();
  let [by, target, splits]: [Point, string | undefined, string | undefined] = [ORIGIN, home, undefined];
  return {
    move(input): void {
      const free = difference(input.point, start);
      const straight = Math.abs(free.x) > Math.abs(free.y) ? { x: free.x, y: 0 } : { x: 0, y: free.y };
      const wanted = input.shiftKey ? straight : free;
      const { shift, guides } = snapped(view, shifted(box, wanted), input, newcomers.ids);
      by = shifted(wanted, shift);
      draft.update(() => moveSelection(store, selection, by));
      target = containerAt(diagram.scene, input.point, newcomers);
      const chain = insertable === undefined ? undefined : chainAt(view, input.point);
      splits = chain !== undefined && newcomers.ids.has(String(store.connector(chain).from)) ? undefined : chain;
      view.hints.value = {
        lifted: newcomers.ids,
        target: ids.length > 0 ? target : undefined,
        splits,
        guides,
        busy: true,
      };
    },
    finish(): void {
      draft.update(() => {
        moveSelection(store, selection, by);
        if (splits !== undefined && insertable !== undefined) dropIntoChain(store, splits, insertable);
        // Shapes from several containers that only shift about keep their own.
        else if (target === home && new Set(shapes.map((shape) => shape.in)).size > 1) growContainersOf(store, ids);
        else if (ids.length > 0) setContainer(store, ids, target);
      });
      draft.commit();
    },
    cancel: draft.cancel,
  };
}
