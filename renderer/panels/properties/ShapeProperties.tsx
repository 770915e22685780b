import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { titleOf } from "../../../common/base/text.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { linkedFile } from "../../../common/diagram/linked-code.ts";
import { containerOf, labelOf, type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { type ShapePatch, updateShape } from "../../../common/edit/shapes.ts";
import { canLeadOn, kindOf, shownLabel } from "../../../common/kinds/traits.ts";
import { setLabel } from "../../actions/labelling.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { ARRANGE } from "../../commands/menus/arrange.ts";
import { LINKING } from "../../commands/menus/linking.ts";
import { REFACTOR } from "../../commands/menus/refactor.ts";
import { RUN } from "../../commands/menus/run.ts";
import { VIEW } from "../../commands/menus/view.ts";
import { PickField, TextField } from "../../controls/fields.tsx";
import { KindForm } from "../../kinds/KindForm.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { Appearance } from "./Appearance.tsx";
import { StepProperties } from "./StepProperties.tsx";

export function ShapeProperties({
  app,
  diagram,
  shape,
}: {
  app: Uses<"connection" | "host" | "theme" | "overlays" | "documents" | "commands" | "toolbox" | "debugging">;
  diagram: OpenDiagram;
  shape: Shape;
}): JSX.Element {
  const { id } = shape;
  const kind = kindOf(shape);
  const container = containerOf(diagram.store, shape);
  const set = (patch: ShapePatch): undefined => {
    diagram.edit((store) => updateShape(store, id, patch), `${Object.keys(patch)} ${id}`);
  };
  const form = { app, diagram, shape, set };
  // What is typed on the way to a label must not count as a name that the shape has had.
  const typing = useRef({ from: shape, reached: shape });
  const typeLabel = (label: string): undefined => {
    const from = typing.current.reached === diagram.store.shape(id) ? typing.current.from : shape;
    setLabel(app, diagram, from, label, `label ${id}`);
    typing.current = { from, reached: diagram.store.shape(id) };
  };
  const actions = [
    RUN.fire,
    ARRANGE.collapse,
    VIEW.openPage,
    ARRANGE.layOutContainer,
    ARRANGE.extract,
    ARRANGE.openSource,
    REFACTOR.intoCode,
    LINKING.moveOut,
    LINKING.moveIn,
  ].filter((command) => app.commands.isEnabled(command));
  return (
    <>
      <TextField
        label={kind.writesFile ? "File name" : "Label"}
        multiline
        value={shownLabel(shape)}
        onInput={typeLabel}
      />
      {kind.code?.is === "text" && languageNameOf(diagram.store) === "typescript" && (
        <p class="property-note selectable">
          It is written beside the built program. Code finds it at{" "}
          <code>new URL({JSON.stringify(labelOf(shape))}, import.meta.url)</code>.
        </p>
      )}
      <PickField
        label="Inside"
        value={container ? titleOf(container) : "The root program"}
        onClick={() => app.commands.run(ARRANGE.moveInto)}
      />
      {app.commands.isEnabled(LINKING.link) && (
        <PickField
          label="Code in"
          value={linkedFile(shape) ?? "The diagram"}
          onClick={() => app.commands.run(LINKING.link)}
        />
      )}
      <KindForm {...form} />
      {canLeadOn(shape) && workflowOf(diagram.store, shape) && <StepProperties {...form} />}
      <Appearance app={app} diagram={diagram} shapes={[shape]} />
      {actions.length > 0 && (
        <div class="button-row">
          {actions.map((command) => (
            <CommandButton key={command.id} app={app} command={command} look="small" />
          ))}
        </div>
      )}
    </>
  );
}
