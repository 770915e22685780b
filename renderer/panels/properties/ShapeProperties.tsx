import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { titleOf } from "../../../common/base/text.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { canBeStep, packetTypeOf, workflowName } from "../../../common/diagram/meaning.ts";
import { containerOf, labelOf, type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { type ShapePatch, updateShape } from "../../../common/edit/shapes.ts";
import { setLabel } from "../../actions/labelling.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { ARRANGE } from "../../commands/menus/arrange.ts";
import { VIEW } from "../../commands/menus/view.ts";
import { PickField, SwitchField, TextField } from "../../controls/fields.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { Appearance } from "./Appearance.tsx";
import { StepProperties } from "./StepProperties.tsx";

export function ShapeProperties({
  app,
  diagram,
  shape,
}: {
  app: Uses<"connection" | "host" | "theme" | "overlays" | "documents" | "commands">;
  diagram: OpenDiagram;
  shape: Shape;
}): JSX.Element {
  const { id, kind } = shape;
  const container = containerOf(diagram.store, shape);
  const text =
    (field: keyof ShapePatch) =>
    (typed: string): undefined => {
      diagram.edit((store) => updateShape(store, id, { [field]: typed.trim() || undefined }), `${field} ${id}`);
    };
  // What is typed on the way to a label must not count as a name that the shape has had.
  const typing = useRef({ from: shape, reached: shape });
  const typeLabel = (label: string): undefined => {
    const from = typing.current.reached === diagram.store.shape(id) ? typing.current.from : shape;
    setLabel(app, diagram, from, label, `label ${id}`);
    typing.current = { from, reached: diagram.store.shape(id) };
  };
  const actions = [
    ARRANGE.collapse,
    VIEW.openPage,
    ARRANGE.layOutContainer,
    ARRANGE.extract,
    ARRANGE.openSource,
  ].filter((command) => app.commands.isEnabled(command));
  return (
    <>
      <TextField
        label={kind === "file" || kind === "image" ? "File name" : "Label"}
        multiline
        value={shape.label ?? (kind === "image" ? "" : id)}
        onInput={typeLabel}
      />
      {kind === "file" && languageNameOf(diagram.store) === "typescript" && (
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
      {kind === "workflow" && (
        <TextField
          label="Packet type"
          code
          value={shape.packet ?? ""}
          placeholder={packetTypeOf({ ...shape, packet: undefined })}
          onInput={text("packet")}
        />
      )}
      {kind === "workflow" && (
        <TextField
          label="Name in code"
          code
          value={shape.name ?? ""}
          placeholder={workflowName({ ...shape, name: undefined })}
          onInput={text("name")}
        />
      )}
      {kind === "assembly" && diagram.store.membersOf(id).length === 0 && (
        <TextField
          label="From file"
          code
          value={shape.source ?? ""}
          placeholder="other.shapes"
          onInput={text("source")}
        />
      )}
      {kind === "file" && (
        <TextField
          label="From file"
          code
          value={shape.src ?? ""}
          placeholder="a file or a folder"
          onInput={text("src")}
        />
      )}
      {kind === "code" && languageNameOf(diagram.store) === "typescript" && (
        <SwitchField
          label="JSX"
          value={shape.language === "tsx"}
          onChange={(isOn) => diagram.edit((store) => updateShape(store, id, { language: isOn ? "tsx" : undefined }))}
        />
      )}
      {kind === "image" && !shape.src?.startsWith("data:") && (
        <TextField label="From file" code value={shape.src ?? ""} placeholder="logo.png" onInput={text("src")} />
      )}
      {canBeStep(shape) && workflowOf(diagram.store, shape) && (
        <StepProperties app={app} diagram={diagram} shape={shape} />
      )}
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
