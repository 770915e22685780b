import type { JSX } from "preact";
import { titleOf } from "../../../common/base/text.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import { type Connector, type End, shapeAtEnd } from "../../../common/diagram/model.ts";
import { type ConnectorPatch, updateConnector } from "../../../common/edit/connectors.ts";
import { isTrigger } from "../../../common/kinds/traits.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { EDIT } from "../../commands/menus/edit.ts";
import { ChoiceField, TextField } from "../../controls/fields.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { ColourField } from "./Appearance.tsx";
import { RouteProperties } from "./RouteProperties.tsx";

const ROLES = { reference: "Reference", step: "Step order", documentation: "Documentation only" };
const ARROWS = [
  { value: undefined, title: "At the end" },
  { value: "both", title: "Both" },
  { value: "none", title: "None" },
] as const;
const ROUTES = [
  { value: undefined, title: "Elbow" },
  { value: "straight", title: "Straight" },
] as const;

export function ConnectorProperties({
  app,
  diagram,
  connector,
}: {
  app: Uses<"theme" | "commands">;
  diagram: OpenDiagram;
  connector: Connector;
}): JSX.Element {
  const { id, from, to, label = "", arrow, route, stroke } = connector;
  const set = (patch: ConnectorPatch): undefined => {
    diagram.edit((store) => updateConnector(store, id, patch), `${Object.keys(patch)} ${id}`);
  };
  const name = (end: End): string => {
    const shape = shapeAtEnd(diagram.store, end);
    return shape ? titleOf(shape) : "free end";
  };
  return (
    <>
      <h2>
        {ROLES[roleOf(diagram.store, connector)]}{" "}
        <span class="muted">
          {name(from)} → {name(to)}
        </span>
      </h2>
      <TextField label="Label" value={label} onInput={(text) => set({ label: text || undefined })} />
      {roleOf(diagram.store, connector) === "step" && !isTrigger(shapeAtEnd(diagram.store, connector.from)) && (
        <RouteProperties connector={connector} set={set} />
      )}
      <ChoiceField<Connector["arrow"]>
        label="Arrow"
        value={arrow === "end" ? undefined : arrow}
        choices={ARROWS}
        onChange={(value) => set({ arrow: value })}
      />
      <ChoiceField<Connector["route"]>
        label="Route"
        value={route === "elbow" ? undefined : route}
        choices={ROUTES}
        onChange={(value) => set({ route: value, via: undefined })}
      />
      <ColourField app={app} label="Line" use="ink" value={stroke} onChange={(value) => set({ stroke: value })} />
      <div class="button-row">
        <CommandButton app={app} command={EDIT.reverse} look="small" />
        <CommandButton app={app} command={EDIT.resetLine} look="small" />
      </div>
    </>
  );
}
