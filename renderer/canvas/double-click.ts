import { addPreset } from "../../common/edit/presets.ts";
import { updateShape } from "../../common/edit/shapes.ts";
import { newcomerOfKind } from "../../common/edit/tree.ts";
import { centredAt, type Point } from "../../common/geometry/box.ts";
import { defaultSize, isClosed, TITLE_HEIGHT, toGrid } from "../../common/geometry/placement.ts";
import { PRESETS } from "../../common/kinds/toolbox.ts";
import { isLinkedAssembly, isWorkflow, ownField } from "../../common/kinds/traits.ts";
import { containerAt } from "../actions/drop-target.ts";
import { openMembers, openSource } from "../actions/files/assembly-files.ts";
import { thingAt } from "./hits.ts";
import type { CanvasView } from "./view.ts";

/** Edits a label, opens a closed container, or adds a shape in empty space. */
export async function doubleClick(view: CanvasView, point: Point): Promise<void> {
  const { app, diagram } = view;
  const hit = thingAt(view, point);
  const placed = hit.type === "shape" ? diagram.scene.shapes.get(hit.id) : undefined;
  if (placed && isLinkedAssembly(placed.shape) && point.y > placed.box.y + TITLE_HEIGHT) {
    await openMembers(app, diagram, placed.shape);
  } else if (
    placed &&
    isClosed(placed.shape) &&
    (ownField(placed.shape, "source") !== undefined || point.y > placed.box.y + TITLE_HEIGHT)
  ) {
    if (ownField(placed.shape, "source") === undefined)
      diagram.edit((store) => updateShape(store, placed.shape.id, { collapsed: undefined }));
    else await openSource(app, diagram, placed.shape);
  } else if (hit.type === "shape" || hit.type === "connector") {
    view.renaming.value = { type: hit.type, id: hit.id };
  } else {
    const container = containerAt(diagram.scene, point, newcomerOfKind("code"));
    const preset = container !== undefined && isWorkflow(diagram.store.shape(container)) ? PRESETS.step : PRESETS.code;
    const box = centredAt({ x: toGrid(point.x), y: toGrid(point.y) }, defaultSize(preset));
    view.app.navigation.startNaming(
      diagram,
      diagram.edit((store) => addPreset(store, preset, box, container)),
    );
  }
}
