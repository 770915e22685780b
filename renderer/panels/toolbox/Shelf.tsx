import type { JSX } from "preact";
import type { ToolboxSection } from "../../../common/protocol/toolbox.ts";
import { removeFromToolbox } from "../../actions/toolbox/SaveDialog.tsx";
import { IconButton } from "../../controls/Icon.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { addItem, ItemIcon, pressItem, type ToolboxServices } from "./items.tsx";

interface ShelfProps {
  readonly app: ToolboxServices;
  readonly diagram: OpenDiagram;
  readonly section: ToolboxSection;
}

/** A section that shows without a search. */
export function Shelf({ app, diagram, section }: ShelfProps): JSX.Element | null {
  const { title, origin, items, faults = [] } = section;
  if (items.length + faults.length === 0) return null;
  return (
    <section class="shelf" aria-label={title}>
      <h2>{title}</h2>
      <ul>
        {items.map((item, index) => (
          <li key={index}>
            <button
              type="button"
              class="shelf-item"
              title={[item.name, item.description].filter(Boolean).join(": ")}
              onPointerDown={(event) => pressItem(app, event, item)}
              onClick={(event) => event.detail === 0 && addItem(app, item)}
            >
              <ItemIcon item={item} />
              <span class="row-title">{item.name}</span>
            </button>
            {origin === "saved" && (
              <IconButton
                icon="trash"
                title={`Remove ${item.name} from the toolbox`}
                onClick={() => app.overlays.attempt(() => removeFromToolbox(app, diagram, item.name))}
              />
            )}
          </li>
        ))}
      </ul>
      {faults.map((fault) => (
        <p key={fault} class="fault selectable">
          {fault}
        </p>
      ))}
    </section>
  );
}
