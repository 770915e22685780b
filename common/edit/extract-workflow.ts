import type { DiagramStore } from "../diagram/store.ts";
import { type Box, difference, union } from "../geometry/box.ts";
import { absoluteBox, defaultSize } from "../geometry/placement.ts";
import type { ArgumentMap } from "../kinds/arguments.ts";
import { STANDARD } from "../kinds/function/use.ts";
import { PRESETS } from "../kinds/toolbox.ts";
import { isMarkedStart } from "../kinds/traits.ts";
import { applyChanges, type Changes } from "./changes.ts";
import { addConnector, updateConnector } from "./connectors.ts";
import { spotOutsideWorkflows, spreadAround } from "./presets.ts";
import { addShape, moveShapes, patched, setContainer, setStart } from "./shapes.ts";
import { besideShape, frameAround, outermost } from "./tree.ts";

/** How the arrows of a workflow meet a part of it. Connectors are given by id. */
export interface Boundary {
  /** The one step at which a run enters the part. */
  readonly first: string;
  readonly entering: readonly string[];
  readonly leaving: readonly string[];
  /** The leaving connectors all lead to one step, and not all from the last: inside, they lead to an end. */
  readonly needsEnd: boolean;
  /** An arrow within the part leads back to its first step. */
  readonly needsStart: boolean;
}

/** How some steps become a workflow of their own, as the compiler has worked it out. */
export interface Extraction extends Boundary {
  /** What is to move. */
  readonly shapes: readonly string[];
  /** The label of the step that takes their place. */
  readonly label: string;
  readonly workflow: string;
  /** What the code and the expressions need, in order to hold afterwards. */
  readonly changes: Changes;
  /** Where the workflow keeps its caller's packet: that type, and why. */
  readonly shared?: { readonly packet: string; readonly reason: string };
  readonly with?: ArgumentMap;
  readonly into?: string;
  /** The fields that the caller takes from the result. */
  readonly back?: ArgumentMap;
}

function moveToNewWorkflow(store: DiagramStore, { shapes, first, workflow, shared }: Extraction): string {
  const content = union(outermost(store, shapes).map((shape) => absoluteBox(store, shape)));
  const frame = frameAround(content);
  const { box, container } = spotOutsideWorkflows(store, first, { width: frame.width, height: frame.height });
  const id = addShape(store, { kind: PRESETS.workflow.kind, label: workflow, packet: shared?.packet }, box, container);
  moveShapes(store, shapes, difference(box, frame));
  setContainer(store, shapes, id);
  return id;
}

function replaceWithCall(store: DiagramStore, extraction: Extraction): string {
  const { first, entering, leaving, label, workflow, into, back } = extraction;
  const [home] = outermost(store, [...extraction.shapes, first]).map((shape) => shape.in);
  const [place, wasStart] = [absoluteBox(store, store.shape(first)), isMarkedStart(store.shape(first))];
  const size = defaultSize(PRESETS.step);
  const box: Box = { ...size, x: place.x, y: Math.round(place.y + (place.height - size.height) / 2) };
  const inner = moveToNewWorkflow(store, extraction);
  applyChanges(store, extraction.changes);

  const call = addShape(store, { kind: PRESETS.call.kind, label, workflow, with: extraction.with, into }, box, home);
  for (const id of entering) updateConnector(store, id, { to: call });
  if (wasStart) setStart(store, call, true);
  setStart(store, first, extraction.needsStart);

  let last = call;
  const onward = leaving.map((id) => store.connector(id));
  if (back) {
    const fields = {
      kind: PRESETS.function.kind,
      label: "Keep results",
      use: `${STANDARD}#set`,
      with: ["packet", back],
    };
    last = addShape(store, fields, besideShape(store, store.shape(call), size), home);
    addConnector(store, { from: call, to: last });
  }
  const [exit] = onward;
  if (exit && extraction.needsEnd) {
    const from = onward.map((connector) => store.shape(String(connector.from)));
    const rightmost = from.reduce((a, b) => (absoluteBox(store, b).x > absoluteBox(store, a).x ? b : a));
    const spot = besideShape(store, rightmost, defaultSize(PRESETS.end), 80);
    const end = addShape(store, PRESETS.end, spot, inner);
    for (const { id } of onward) updateConnector(store, id, { to: end });
    addConnector(store, { from: last, to: exit.to });
  } else for (const { id } of onward) updateConnector(store, id, { from: last });
  if (back && exit) spreadAround(store, call, last, String(exit.to));
  return call;
}

/** Moves steps to a new workflow, and puts a call in their place. It returns the call's id. */
export function extractWorkflow(store: DiagramStore, extraction: Extraction): string {
  const placed = new Set([...store.shapes.values()].flatMap(({ id, at }) => (at ? id : [])));
  const call = replaceWithCall(store, extraction);
  // A diagram that has never been opened is left to be laid out when it is.
  for (const shape of placed.has(extraction.first) ? [] : [...store.shapes.values()])
    if (shape.at && !placed.has(shape.id)) store.setShape(shape.id, patched(shape, { at: undefined, z: undefined }));
  return call;
}
