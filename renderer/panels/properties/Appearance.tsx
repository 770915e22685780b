import type { JSX } from "preact";
import { COLOUR_NAMES } from "../../../common/base/colours.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { LOOKS } from "../../../common/diagram/schema.ts";
import { type ShapePatch, updateShape } from "../../../common/edit/shapes.ts";
import { hasField } from "../../../common/kinds/traits.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { resolveColour } from "../../../common/picture/theme.ts";
import { ChoiceField } from "../../controls/fields.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

const LOOK_CHOICES = LOOKS.map((look) => ({
  value: look === "box" ? undefined : look,
  title: look.replace("-", " "),
  picture: (
    <svg viewBox="0 0 40 32" width={20} height={16} aria-hidden="true">
      <path d={outlineOf({ id: "", kind: "code", look }, { x: 3, y: 3, width: 34, height: 26 })} />
    </svg>
  ),
}));

interface ColourFieldProps {
  readonly app: Uses<"theme">;
  readonly label: string;
  readonly use: "fill" | "ink";
  readonly value: string | undefined;
  onChange(colour: string | undefined): void;
}

/** Named colours follow the theme; the last swatch takes any fixed one. */
export function ColourField({ app, label, use, value, onChange }: ColourFieldProps): JSX.Element {
  const theme = app.theme.value;
  const choices = [undefined, ...COLOUR_NAMES].map((name) => ({
    value: name,
    title: name ?? "default",
    picture: (
      <span
        class={name ? "swatch" : "swatch none"}
        style={{ backgroundColor: resolveColour(theme, name, use), borderColor: resolveColour(theme, name, "ink") }}
      />
    ),
  }));
  const fixed = value?.startsWith("#") ? value : undefined;
  return (
    <ChoiceField<string | undefined> label={label} look="swatches" value={value} choices={choices} onChange={onChange}>
      <span
        class="swatch custom"
        style={fixed && { background: resolveColour(theme, fixed, use) }}
        title="Another colour"
      >
        <input
          type="color"
          aria-label={`Another ${label.toLowerCase()} colour`}
          value={fixed?.slice(0, 7) ?? "#888888"}
          onChange={(event) => onChange(event.currentTarget.value)}
        />
      </span>
    </ChoiceField>
  );
}

export function Appearance({
  app,
  diagram,
  shapes,
}: {
  app: Uses<"theme">;
  diagram: OpenDiagram;
  shapes: readonly Shape[];
}): JSX.Element {
  const [first] = shapes;
  const takesLook = shapes.filter((shape) => hasField(shape, "look"));
  const set = (targets: readonly Shape[], patch: ShapePatch): unknown =>
    diagram.edit((store) => targets.map(({ id }) => updateShape(store, id, patch)));
  return (
    <>
      {takesLook[0] && (
        <ChoiceField<string | undefined>
          label="Look"
          value={takesLook[0].look === "box" ? undefined : takesLook[0].look}
          choices={LOOK_CHOICES}
          onChange={(look) => set(takesLook, { look })}
        />
      )}
      <ColourField app={app} label="Fill" use="fill" value={first?.fill} onChange={(fill) => set(shapes, { fill })} />
      <ColourField
        app={app}
        label="Line"
        use="ink"
        value={first?.stroke}
        onChange={(stroke) => set(shapes, { stroke })}
      />
      <ColourField
        app={app}
        label="Text"
        use="ink"
        value={first?.textColor}
        onChange={(textColor) => set(shapes, { textColor })}
      />
    </>
  );
}
