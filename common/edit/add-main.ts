import { workflowName } from "../diagram/meaning.ts";
import { ancestorsOf, assemblyOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { bottom } from "../geometry/box.ts";
import { absoluteBox, defaultSize } from "../geometry/placement.ts";
import { PRESETS } from "../kinds/toolbox.ts";
import { connect } from "./connectors.ts";
import { addShape } from "./shapes.ts";
import { freeSpot } from "./tree.ts";

const ARROW_ROOM = 56;

/** Adds a `main` that runs a workflow on a packet, given as source text, and prints the result. Returns its id. */
export function addMain(store: DiagramStore, id: string, packet: string): string {
  const workflow = store.shape(id);
  const code = `export async function main() {
  const result = await ${workflowName(workflow)}.Execute(${packet});
  console.log(result);
}
`;
  const outermost = ancestorsOf(store, workflow).at(-1) ?? workflow;
  const above = absoluteBox(store, outermost);
  const box = freeSpot(store, undefined, defaultSize(PRESETS.code), { x: above.x, y: bottom(above) + ARROW_ROOM });
  const main = addShape(store, { label: "Main", code }, box);
  const assembly = assemblyOf(store, workflow);
  if (assembly) connect(store, main, assembly.id);
  return main;
}
