import { workflowOf } from "../../../common/diagram/model.ts";
import { acceptProposal, discardProposal } from "../../actions/asking.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { partnersIn } from "../../state/talk/chat-packet.ts";
import { type Command, onDiagram } from "../command.ts";

function hasProposal(diagram: OpenDiagram, { asking }: Uses<"asking">): boolean {
  return asking.of(diagram).proposal.value !== undefined;
}

export const CHAT = onDiagram(
  { id: "chat.open", title: "Chat with workflow", icon: "comment-discussion" },
  ({ shape, store }, app) => {
    const selected = partnersIn(store).find(
      ({ workflow }) => shape && [shape, workflowOf(store, shape)].includes(workflow),
    );
    if (selected) app.chats.chosen.value = selected.workflow.id;
    app.dock.focus("chat");
  },
  ({ store }) => partnersIn(store).length > 0,
);

export const ASK = {
  open: onDiagram(
    { id: "ask.open", title: "Ask for a change…", icon: "sparkle", keys: ["Mod+I"], reach: "diagram" },
    (_, app) => app.dock.focus("ask"),
  ),
  accept: onDiagram({ id: "ask.accept", title: "Accept the model's change" }, acceptProposal, hasProposal),
  discard: onDiagram({ id: "ask.discard", title: "Discard the model's change" }, discardProposal, hasProposal),
} satisfies Record<string, Command>;
