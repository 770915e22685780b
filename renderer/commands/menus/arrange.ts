import { isContainer, type Shape } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import {
  type Alignment,
  align,
  applyArrangement,
  distribute,
  groupShapes,
  type Restacking,
  restack,
  ungroup,
} from "../../../common/edit/arrange.ts";
import { unusedLabel } from "../../../common/edit/ids.ts";
import { moveInto, updateShape } from "../../../common/edit/shapes.ts";
import { newcomersOf, outermost, refusal } from "../../../common/edit/tree.ts";
import { isClosed } from "../../../common/geometry/placement.ts";
import type { Preset } from "../../../common/kinds/toolbox.ts";
import { PRESETS } from "../../../common/kinds/toolbox.ts";
import { isAssembly, isGroup, isLinkedAssembly, ownField } from "../../../common/kinds/traits.ts";
import { extractToFile, openSource } from "../../actions/files/assembly-files.ts";
import { arrangeInBackground } from "../../actions/layout-engine.ts";
import { shapeItems } from "../../actions/shape-picks.ts";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { type Command, hasShapes, onDiagram } from "../command.ts";

/** The selected container, if its members are in this diagram. */
export function ownContainer({ shape }: OpenDiagram): Shape | undefined {
  return shape && isContainer(shape) && ownField(shape, "source") === undefined && !isLinkedAssembly(shape)
    ? shape
    : undefined;
}

function selectedGroups({ selection, store }: OpenDiagram): string[] {
  return selection.value.shapes.filter((id) => isGroup(store.shapes.get(id)));
}

function group(diagram: OpenDiagram): void {
  const id = diagram.edit((store) =>
    groupShapes(store, diagram.selection.value.shapes, unusedLabel(store, PRESETS.group.label)),
  );
  if (id !== undefined) diagram.select([id]);
}

/** Puts the selection in a new assembly or workflow, and asks for its label. */
function enclosing({ kind, label }: Preset, title: string, key: string): Command {
  const enclose = (diagram: OpenDiagram, app: Uses<"navigation">): void =>
    app.navigation.startNaming(
      diagram,
      diagram.edit((store) => groupShapes(store, diagram.selection.value.shapes, unusedLabel(store, label), kind)),
    );
  return onDiagram({ id: `arrange.enclose.${kind}`, title, keys: [key] }, enclose, hasShapes(1));
}

async function layOut(diagram: OpenDiagram, app: Uses<"tasks" | "documents">, root: string | undefined): Promise<void> {
  // Worked out on a copy, because the diagram can be edited meanwhile.
  const arrangement = await arrangeInBackground(app, new DiagramStore(diagram.store), root, () => true);
  diagram.edit((store) => applyArrangement(store, arrangement, root));
  if (root === diagram.page.value) app.documents.views.get(diagram)?.fit();
}

async function pickContainer(diagram: OpenDiagram, app: Uses<"overlays">): Promise<void> {
  const { store } = diagram;
  const ids = diagram.selection.value.shapes;
  const newcomers = newcomersOf(store, outermost(store, ids));
  const root = { value: undefined, title: "The root program", icon: "home" };
  const chosen = await pick<string | undefined>(app, "Move into", [
    root,
    ...shapeItems(diagram, (shape) => !refusal(store, shape, newcomers)),
  ]);
  if (chosen) diagram.edit(() => moveInto(store, ids, chosen.value));
}

function aligning(edge: Alignment, title: string): Command {
  return onDiagram(
    { id: `arrange.align.${edge}`, title },
    (diagram) => diagram.edit((store) => align(store, diagram.selection.value.shapes, edge)),
    hasShapes(2),
  );
}

function restacking(way: Restacking, title: string, key: string): Command {
  return onDiagram(
    { id: `arrange.${way}`, title, keys: [key] },
    (diagram) => diagram.edit((store) => restack(store, diagram.selection.value.shapes, way)),
    hasShapes(1),
  );
}

function distributing(axis: "x" | "y", title: string): Command {
  return onDiagram(
    { id: `arrange.distribute.${axis}`, title },
    (diagram) => diagram.edit((store) => distribute(store, diagram.selection.value.shapes, axis)),
    hasShapes(3),
  );
}

export const ALIGN = [
  aligning("left", "Align left"),
  aligning("centre", "Align centres"),
  aligning("right", "Align right"),
  aligning("top", "Align top"),
  aligning("middle", "Align middles"),
  aligning("bottom", "Align bottom"),
  distributing("x", "Distribute across"),
  distributing("y", "Distribute down"),
];

export const RESTACK = [
  restacking("front", "Bring to front", "]"),
  restacking("forward", "Bring forward", "Mod+]"),
  restacking("backward", "Send backward", "Mod+["),
  restacking("back", "Send to back", "["),
];

export const ENCLOSE = [
  enclosing(PRESETS.assembly, "Put in a new assembly", "Shift+A"),
  enclosing(PRESETS.workflow, "Put in a new workflow", "Shift+W"),
];

export const ARRANGE = {
  group: onDiagram(
    { id: "arrange.group", title: "Group", icon: "layers", keys: ["Mod+G"], reach: "diagram" },
    group,
    hasShapes(1),
  ),
  ungroup: onDiagram(
    { id: "arrange.ungroup", title: "Ungroup", keys: ["Mod+Shift+G"], reach: "diagram" },
    (diagram) =>
      diagram.select(
        diagram.edit((store) =>
          selectedGroups(diagram)
            .flatMap((id) => ungroup(store, id))
            .filter((id) => store.shapes.has(id)),
        ) ?? [],
      ),
    (diagram) => selectedGroups(diagram).length,
  ),
  moveInto: onDiagram({ id: "arrange.moveInto", title: "Move into…", keys: ["M"] }, pickContainer, hasShapes(1)),
  collapse: onDiagram(
    { id: "arrange.collapse", title: "Collapse or expand", icon: "fold", keys: ["E"] },
    (diagram) =>
      diagram.edit((store) =>
        updateShape(store, diagram.shape?.id ?? "", {
          collapsed: diagram.shape && isClosed(diagram.shape) ? undefined : true,
        }),
      ),
    ownContainer,
  ),
  layOutContainer: onDiagram(
    { id: "arrange.layOutContainer", title: "Lay out container", icon: "wand" },
    (diagram, app) => layOut(diagram, app, diagram.shape?.id),
    ownContainer,
  ),
  layOutAll: onDiagram(
    { id: "arrange.layOutAll", title: "Lay out diagram", icon: "wand", keys: ["Shift+L"] },
    (diagram, app) => layOut(diagram, app, diagram.page.value),
  ),
  extract: onDiagram(
    { id: "arrange.extract", title: "Extract to file…", icon: "go-to-file" },
    (diagram, app) => diagram.shape && extractToFile(app, diagram, diagram.shape),
    (diagram) => isAssembly(ownContainer(diagram)),
  ),
  openSource: onDiagram(
    { id: "arrange.openSource", title: "Open its file", icon: "go-to-file" },
    (diagram, app) => diagram.shape && openSource(app, diagram, diagram.shape),
    ({ shape }) => shape && ownField(shape, "source"),
  ),
} satisfies Record<string, Command>;
