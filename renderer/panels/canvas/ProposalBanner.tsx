import type { JSX } from "preact";
import { acceptProposal, discardProposal } from "../../actions/asking.ts";
import { Icon } from "../../controls/Icon.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

interface Props {
  readonly app: Uses<"asking" | "documents" | "dock">;
  readonly diagram: OpenDiagram;
}

/** Asks whether to keep what a model has drawn. */
export function ProposalBanner({ app, diagram }: Props): JSX.Element | null {
  const proposal = app.asking.of(diagram).proposal.value;
  if (!proposal) return null;
  diagram.version.value;
  const isEdited = diagram.history.state > proposal.to;
  return (
    <section class="banner proposal" aria-label="Proposal">
      <Icon name="sparkle" />
      <span>The model proposes the marked changes.{isEdited && " Discard also undoes your edits since."}</span>
      <button type="button" class="button primary" onClick={() => acceptProposal(diagram, app)}>
        Accept
      </button>
      <button type="button" class="button" onClick={() => discardProposal(diagram, app)}>
        Discard
      </button>
    </section>
  );
}
