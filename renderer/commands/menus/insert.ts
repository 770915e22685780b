import { titleOf } from "../../../common/base/text.ts";
import { canBeStep } from "../../../common/diagram/meaning.ts";
import { workflowOf } from "../../../common/diagram/model.ts";
import { connect } from "../../../common/edit/connectors.ts";
import { addNextStep, addPreset, PRESETS, type Preset } from "../../../common/edit/presets.ts";
import { besideShape, freeSpot, nearestHome, newCargo } from "../../../common/edit/tree.ts";
import { centre, centredAt } from "../../../common/geometry/box.ts";
import { defaultSize, isClosed, toGrid } from "../../../common/geometry/placement.ts";
import { chooseFile } from "../../actions/files/FileDialog.tsx";
import { shapeItems } from "../../actions/shape-picks.ts";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Viewport } from "../../state/documents/viewport.ts";
import { baseName } from "../../state/paths.ts";
import type { Uses } from "../../state/services.ts";
import { type Command, onDiagram } from "../command.ts";

/** Adds a shape without the mouse: in the selected container, else beside the selected shape, else in the middle of the view. */
function insert(app: Uses<"navigation">, view: Viewport, preset: Preset): void {
  const { diagram } = view;
  const { shape, store, page } = diagram;
  const size = defaultSize(preset);
  const around =
    shape && isClosed(shape) && shape.in !== undefined
      ? store.shape(shape.in)
      : shape && isClosed(shape)
        ? undefined
        : shape;
  const container = nearestHome(store, around, newCargo(preset.kind)) ?? page.value;
  const middle = centre(view.visible);
  const box =
    shape && shape.in === container
      ? besideShape(store, shape, size)
      : freeSpot(
          store,
          container,
          size,
          container === page.value ? centredAt({ x: toGrid(middle.x), y: toGrid(middle.y) }, size) : undefined,
        );
  app.navigation.startNaming(
    diagram,
    diagram.edit(() => addPreset(store, preset, box, container)),
  );
}

/** A toolbox entry: a command that can also be dragged to the canvas. */
export interface Tool extends Command {
  readonly name: string;
  readonly hint: string;
  readonly preset?: Preset;
}

function tool(name: string, icon: string, key: string | undefined, preset: Preset, hint: string): Tool {
  const description = {
    id: `insert.${name.toLowerCase()}`,
    title: `Add ${name.toLowerCase()}`,
    icon,
    keys: key ? [key] : [],
  };
  return {
    ...onDiagram(description, (_, app) => app.documents.activeView && insert(app, app.documents.activeView, preset)),
    name,
    preset,
    hint,
  };
}

async function insertImage(
  diagram: OpenDiagram,
  app: Uses<"host" | "startup" | "preferences" | "overlays" | "documents" | "navigation">,
): Promise<void> {
  const path = await chooseFile(app, {
    mode: "open",
    title: "Add image",
    extensions: ["png", "jpg", "jpeg", "gif", "webp", "svg", "ico"],
  });
  if (path === undefined) return;
  const src = await app.host.readImage(diagram.id, path);
  if (app.documents.activeView) insert(app, app.documents.activeView, { kind: "image", label: baseName(path), src });
}

function toggleConnecting(_: OpenDiagram, app: Uses<"documents" | "navigation">): void {
  app.navigation.connecting.value = !app.navigation.connecting.value;
  app.documents.activeView?.focus();
}

export const TOOLS: readonly { readonly title: string; readonly tools: readonly Tool[] }[] = [
  {
    title: "Program",
    tools: [
      tool("Code", "code", "C", PRESETS.code, "A piece of code. What it exports needs no import"),
      tool("Assembly", "package", "A", PRESETS.assembly, "Builds the shapes in it into one module"),
      tool("File", "file", undefined, PRESETS.file, "Text that is written beside the program"),
      {
        ...onDiagram(
          {
            id: "insert.connector",
            title: "Draw a connector",
            icon: "arrow-right",
            keys: ["X"],
            checked: ({ navigation }) => navigation.connecting.value,
          },
          toggleConnecting,
        ),
        name: "Connector",
        hint: "Then drag from one shape to another",
      },
    ],
  },
  {
    title: "Flow",
    tools: [
      tool("Workflow", "type-hierarchy-sub", "W", PRESETS.workflow, "Turns a chain of steps into Execute(packet)"),
      tool("Step", "symbol-method", "S", PRESETS.step, "A function that works on a workflow's packet"),
      tool("Decision", "git-branch", "D", PRESETS.decision, "A step that answers yes or no"),
      tool("Call", "sign-in", undefined, PRESETS.call, "Runs another workflow on the packet"),
      tool("Model", "sparkle", undefined, PRESETS.llm, "A step that asks a language model, which may call tools"),
      tool("Approval", "person", undefined, PRESETS.approval, "A step that waits for a person's yes or no"),
      tool("End", "stop-circle", undefined, PRESETS.end, "Finishes the run"),
    ],
  },
  {
    title: "Explain",
    tools: [
      tool("Note", "note", "N", PRESETS.note, "Text for people"),
      tool("Group", "layers", undefined, PRESETS.group, "Keeps shapes together, and means nothing"),
      {
        ...onDiagram({ id: "insert.image", title: "Add image…", icon: "file-media" }, insertImage),
        name: "Image",
        hint: "A picture from a file",
      },
    ],
  },
];

async function connectTo(diagram: OpenDiagram, app: Uses<"overlays">): Promise<void> {
  const from = diagram.shape;
  const chosen =
    from &&
    (await pick(
      app,
      `Connect "${titleOf(from)}" to`,
      shapeItems(diagram, (shape) => shape !== from),
    ));
  if (chosen) diagram.edit((store) => connect(store, from.id, chosen.value));
}

export const INSERT = {
  nextStep: onDiagram(
    { id: "insert.nextStep", title: "Add next step", icon: "add", keys: ["Shift+S"] },
    (diagram, app) =>
      app.navigation.startNaming(
        diagram,
        diagram.edit((store) => addNextStep(store, diagram.shape?.id ?? "")),
      ),
    ({ shape, store }) => shape && canBeStep(shape) && shape.kind !== "end" && workflowOf(store, shape),
  ),
  connectTo: onDiagram(
    { id: "insert.connectTo", title: "Connect to…", icon: "arrow-right", keys: ["L"] },
    connectTo,
    ({ shape }) => shape,
  ),
} satisfies Record<string, Command>;
