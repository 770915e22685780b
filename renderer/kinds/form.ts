import type { JSX } from "preact";
import type { Shape } from "../../common/diagram/model.ts";
import type { ShapePatch } from "../../common/edit/shapes.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

export interface FormProps<Of = Shape> {
  readonly app: Uses<"host" | "overlays" | "toolbox" | "debugging">;
  readonly diagram: OpenDiagram;
  readonly shape: Of;
  /** Changes the shape; typing in one field is one step to undo. */
  set(patch: ShapePatch): undefined;
}

/** The form of a kind for which the one made from its fields will not do. It is given only that kind's shapes. */
export interface OwnForm {
  readonly kind: { readonly name: string };
  Form(props: FormProps): JSX.Element;
}
