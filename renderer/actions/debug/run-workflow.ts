import { effect } from "@preact/signals";
import { titleOf } from "../../../common/base/text.ts";
import { type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { addMain } from "../../../common/edit/add-main.ts";
import { exampleOf, sourceOf } from "../../../common/trace/example.ts";
import { iconOfKind } from "../../controls/Icon.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Missed } from "../../state/run/runner.ts";
import type { Uses } from "../../state/services.ts";
import { askForPacket } from "./PacketDialog.tsx";

type Needs = Uses<"host" | "overlays" | "runner" | "debugging" | "navigation" | "documents">;

/** The workflow that the selection is in, or else the only one, or else the user's choice. */
async function chooseWorkflow(app: Needs, diagram: OpenDiagram, among: readonly Shape[]): Promise<Shape | undefined> {
  const { shape, store } = diagram;
  const selected = [shape, shape && workflowOf(store, shape)].find((one) => one && among.includes(one));
  if (selected || among.length === 1) return selected ?? among[0];
  const items = among.map((value) => ({ value, title: titleOf(value), icon: iconOfKind(value.kind) }));
  return (await pick(app, "Choose a workflow to run", items))?.value;
}

/** The input of the workflow's last recorded run, or else a blank packet of its type. */
async function suggestedPacket(app: Needs, diagram: OpenDiagram, { id }: Shape): Promise<string> {
  const runs = app.debugging.diagram === diagram ? app.debugging.log.runs : [];
  const recorded = runs.findLast((run) => run.shape === id);
  const schema = recorded ? null : await app.host.packetSchema(diagram.id, id);
  return JSON.stringify(recorded?.input ?? (schema ? exampleOf(schema) : {}), null, 2);
}

function packetKey(diagram: OpenDiagram, workflow: string): string {
  return `${diagram.id}/${workflow}`;
}

/** Asks for a packet, and runs one of some workflows on it. For a `missed` run, it can write a `main` that does so. */
export async function runWorkflow(
  app: Needs,
  diagram: OpenDiagram,
  among: readonly Shape[],
  missed?: Missed,
): Promise<void> {
  const workflow = await chooseWorkflow(app, diagram, among);
  if (!workflow) return;
  const { lastPackets } = app.debugging;
  const key = packetKey(diagram, workflow.id);
  const initial = lastPackets.get(key) ?? (await suggestedPacket(app, diagram, workflow));
  const answer = await askForPacket(app, { workflow, initial, offersMain: missed?.hasMain === false });
  if (!answer) return;
  lastPackets.set(key, answer.text);
  const packet = JSON.parse(answer.text);
  if (!answer.writesMain) return app.runner.start(diagram, { call: { workflow: workflow.id, packet }, missed });
  const main = diagram.edit((store) => addMain(store, workflow.id, sourceOf(packet, "  ")));
  if (main === undefined) return;
  app.runner.missed.value = undefined;
  app.navigation.reveal(diagram, main, {});
}

/** Offers the workflows that the last run never reached. */
export async function runMissedWorkflow(app: Needs): Promise<void> {
  const missed = app.runner.missed.peek();
  if (!missed || !app.documents.isOpen(missed.diagram)) return;
  const among = missed.workflows.flatMap((id) => missed.diagram.store.shapes.get(id) ?? []);
  if (among.length > 0) await runWorkflow(app, missed.diagram, among, missed);
}

/** A lone workflow that was last run on an empty packet leaves nothing to ask. */
function makeUpFor(app: Needs, missed: Missed): Promise<void> {
  const { diagram, workflows } = missed;
  const [workflow = "", another] = workflows;
  const isEmpty = /^\s*\{\s*\}\s*$/.test(app.debugging.lastPackets.get(packetKey(diagram, workflow)) ?? "");
  return isEmpty && another === undefined && app.documents.isOpen(diagram)
    ? app.runner.start(diagram, { call: { workflow, packet: {} }, missed })
    : runMissedWorkflow(app);
}

/** After a run that had nothing to do, the offer comes unasked. */
export function offerAfterIdleRuns(app: Needs): void {
  effect(() => {
    const missed = app.runner.missed.value;
    if (missed?.wasIdle) queueMicrotask(() => app.overlays.attempt(() => makeUpFor(app, missed)));
  });
}
