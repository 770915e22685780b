import { isContainer } from "../../../common/diagram/model.ts";
import { addPreset, dropContainer, dropIntoChain } from "../../../common/edit/presets.ts";
import { newcomerOfKind } from "../../../common/edit/tree.ts";
import { centredAt, shifted } from "../../../common/geometry/box.ts";
import { defaultSize } from "../../../common/geometry/placement.ts";
import type { Preset } from "../../../common/kinds/toolbox.ts";
import { canLeadOn } from "../../../common/kinds/traits.ts";
import { containerAt } from "../../actions/drop-target.ts";
import { chainAt } from "../hits.ts";
import type { CanvasView } from "../view.ts";
import { type Gesture, snapped } from "./gesture.ts";

/** Brings a new shape from the toolbox. */
export function place(view: CanvasView, preset: Preset): Gesture {
  const { diagram } = view;
  const joinsChains = canLeadOn(preset);
  return {
    move(input): void {
      const box = centredAt(input.point, defaultSize(preset));
      const { shift, guides } = snapped(view, box, input);
      const target = containerAt(diagram.scene, input.point, newcomerOfKind(preset.kind));
      view.hints.value = {
        ghost: shifted(box, shift),
        guides,
        target,
        splits: joinsChains ? chainAt(view, input.point) : undefined,
        busy: true,
      };
    },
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
