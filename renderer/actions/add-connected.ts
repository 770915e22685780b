import type { Shape } from "../../common/diagram/model.ts";
import { isContainer, workflowOf } from "../../common/diagram/model.ts";
import { connect } from "../../common/edit/connectors.ts";
import { addPreset } from "../../common/edit/presets.ts";
import { relabel } from "../../common/edit/shapes.ts";
import { freeSpot, newcomerOfKind } from "../../common/edit/tree.ts";
import { type Box, centre, centredAt, type Point } from "../../common/geometry/box.ts";
import { defaultSize, toGrid } from "../../common/geometry/placement.ts";
import { KIND_TOOLS, PRESETS, type Preset } from "../../common/kinds/toolbox.ts";
import { canBeStep, isText, isWorkflow, leadsToStep } from "../../common/kinds/traits.ts";
import { type PickItem, pick } from "../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";
import { containerAt } from "./drop-target.ts";

/** A new shape, with its label if that has been typed already. Without a preset, the arrow's end stays loose. */
interface Choice {
  readonly preset?: Preset;
  readonly label?: string;
}

const LOOSE: PickItem<Choice> = { value: {}, title: "Loose end", icon: "arrow-right" };

/** The toolbox's entries that make sense at the end of an arrow, the likeliest first. */
function choicesAfter(inChain: boolean): PickItem<Choice>[] {
  const tools = KIND_TOOLS.filter(({ section, preset, picksImage }) =>
    inChain
      ? (section === "Flow" && canBeStep(preset)) || isText(preset)
      : !picksImage && (section !== "Flow" || isWorkflow(preset)),
  );
  const rank = (preset: Preset): number => (isText(preset) ? 2 : isWorkflow(preset) ? 1 : 0);
  return tools
    .sort((a, b) => rank(a.preset) - rank(b.preset))
    .map(({ name, icon, preset }) => ({ value: { preset }, title: name, icon }));
}

/** Asks what an arrow that was drawn to empty space should end on, and adds that at `box`. `near` is in the window. */
export async function addConnected(
  app: Uses<"overlays" | "navigation">,
  diagram: OpenDiagram,
  from: Shape,
  box: Box,
  near: Point,
): Promise<void> {
  const inChain = leadsToStep(from) && workflowOf(diagram.store, from) !== undefined;
  const [usual, noun] = inChain ? [PRESETS.step, "Step"] : [PRESETS.code, "Code"];
  const chosen = await pick(app, "Add a shape, or type its label", [...choicesAfter(inChain), LOOSE], {
    near,
    fromText: (label) => [{ value: { preset: usual, label }, title: `${noun} "${label}"`, icon: "add" }],
  });
  if (!chosen) return;
  const { preset, label } = chosen.value;
  const middle = centre(box);
  if (!preset) {
    const loose = diagram.edit((store) => connect(store, from.id, [toGrid(middle.x) + 0, toGrid(middle.y) + 0]));
    if (loose !== undefined) diagram.select([], [loose]);
    return;
  }
  const id = diagram.edit((store) => {
    const container =
      inChain && canBeStep(preset) ? from.in : containerAt(diagram.scene, middle, newcomerOfKind(preset.kind));
    const wanted = centredAt(middle, defaultSize(preset));
    // A container is larger than the outline that was dragged, and would hide its neighbours.
    const spot = isContainer({ ...preset, id: "" }) ? freeSpot(store, container, wanted, wanted, "right") : wanted;
    const added = addPreset(store, preset, spot, container);
    if (label !== undefined) relabel(store, added, label);
    connect(store, from.id, added);
    return added;
  });
  if (label === undefined) app.navigation.startNaming(diagram, id);
  else if (id !== undefined) app.navigation.reveal(diagram, id);
}
