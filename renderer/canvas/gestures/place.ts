import { isContainer } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { cargoOfFragment, extentOf } from "../../../common/edit/clipboard.ts";
import { addPreset, dropContainer, dropIntoChain } from "../../../common/edit/presets.ts";
import { type Newcomers, newcomerOfKind } from "../../../common/edit/tree.ts";
import { readDiagram } from "../../../common/format/read.ts";
import { centredAt, type Size, shifted } from "../../../common/geometry/box.ts";
import { defaultSize } from "../../../common/geometry/placement.ts";
import type { Preset } from "../../../common/kinds/toolbox.ts";
import { canLeadOn } from "../../../common/kinds/traits.ts";
import { containerAt } from "../../actions/drop-target.ts";
import { addFragment } from "../../actions/toolbox/add-fragment.ts";
import { chainAt } from "../hits.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, type Input, snapped } from "./gesture.ts";

/** Shows where something new would land. */
function aim(view: CanvasView, input: Input, size: Size, newcomers: Newcomers, joinsChains: boolean): void {
  const box = centredAt(input.point, size);
  const { shift, guides } = snapped(view, box, input);
  view.hints.value = {
    ghost: shifted(box, shift),
    guides,
    target: containerAt(view.diagram.scene, input.point, newcomers),
    splits: joinsChains ? chainAt(view, input.point) : undefined,
    busy: true,
  };
}

/** Brings a fragment from the toolbox, given as `.shapes` text. */
export function placeShapes(view: CanvasView, text: string): Gesture {
  const fragment = new DiagramStore(readDiagram(text).diagram);
  const [only, ...others] = fragment.membersOf(undefined);
  const joinsChains = only !== undefined && others.length === 0 && canLeadOn(only);
  const { width, height } = extentOf(fragment);
  return {
    move: (input) => aim(view, input, { width, height }, cargoOfFragment(fragment), joinsChains),
    finish({ point }): void {
      const { splits } = view.hints.value;
      view.app.overlays.attempt(() => addFragment(view.app, view, text, point, splits));
    },
  };
}

/** Brings a new shape from the toolbox. */
export function place(view: CanvasView, preset: Preset): Gesture {
  const { diagram } = view;
  return {
    move: (input) => aim(view, input, defaultSize(preset), newcomerOfKind(preset.kind), canLeadOn(preset)),
    finish(): void {
      const { ghost, target, splits } = view.hints.value;
      if (!ghost) return;
      const id = diagram.edit((store) => {
        if (splits === undefined && isContainer({ ...preset, id: "" }))
          return dropContainer(store, preset, ghost, target);
        // Whatever goes into a chain is a step, and starts as one.
        const added = addPreset(store, splits === undefined ? preset : { ...preset, code: undefined }, ghost, target);
        if (splits !== undefined) dropIntoChain(store, splits, added);
        return added;
      });
      view.app.navigation.startNaming(diagram, id);
    },
  };
}
