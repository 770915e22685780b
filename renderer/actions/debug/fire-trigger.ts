import { titleOf } from "../../../common/base/text.ts";
import { workflowOf } from "../../../common/diagram/model.ts";
import type { TriggerShape } from "../../../common/kinds/trigger/kind.ts";
import { exampleOf } from "../../../common/trace/example.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { askForPacket } from "./PacketDialog.tsx";

type Needs = Uses<"host" | "overlays" | "runner" | "debugging">;

/** Fires a trigger now. A request's packet is asked for, and so is a file's path. */
export async function fireTrigger(app: Needs, diagram: OpenDiagram, shape: TriggerShape): Promise<void> {
  const { id, cron, watch } = shape;
  const workflow = workflowOf(diagram.store, shape);
  // Outside a workflow the build says what is wrong.
  if (cron !== undefined || !workflow) return app.runner.fire(diagram, { trigger: id });
  const blank = async (): Promise<unknown> => {
    if (watch !== undefined) return { path: watch.replace(/\*\*\//g, "").replace(/\*/g, "example") };
    const schema = await app.host.packetSchema(diagram.id, workflow.id);
    return schema ? exampleOf(schema) : {};
  };
  const { lastPackets } = app.debugging;
  const key = `${diagram.id}/${id}`;
  const answer = await askForPacket(app, {
    workflow,
    initial: lastPackets.get(key) ?? JSON.stringify(await blank(), null, 2),
    offersMain: false,
    wording: {
      verb: "Fire",
      title: titleOf(shape),
      prompt: watch === undefined ? undefined : "The file, from the diagram's folder:",
    },
  });
  if (!answer) return;
  lastPackets.set(key, answer.text);
  await app.runner.fire(diagram, { trigger: id, input: JSON.parse(answer.text) });
}
