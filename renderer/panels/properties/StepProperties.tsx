import type { JSX } from "preact";
import { setStart } from "../../../common/diagram/edit/shapes.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { SwitchField } from "../../controls/fields.tsx";
import type { App } from "../../state/app.ts";
import type { OpenDiagram } from "../../state/open-diagram.ts";

export function StepProperties({ diagram, shape }: { app: App; diagram: OpenDiagram; shape: Shape }): JSX.Element {
  return (
    <SwitchField
      label="First step"
      value={shape.start === true}
      onChange={(start) => diagram.edit((store) => setStart(store, shape.id, start))}
    />
  );
}
