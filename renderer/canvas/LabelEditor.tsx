import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { updateConnector } from "../../common/edit/connectors.ts";
import { type Box, centredAt, grown, shifted } from "../../common/geometry/box.ts";
import type { Font } from "../../common/geometry/lettering.ts";
import { SMALL_FONT } from "../../common/geometry/lettering.ts";
import { labelPointOf } from "../../common/geometry/lines/router.ts";
import { isText, shownLabel } from "../../common/kinds/traits.ts";
import { LINE_HEIGHT, labelArea } from "../../common/picture/label-marks.ts";
import { setLabel } from "../actions/labelling.ts";
import { cssFont } from "../controls/measure-text.ts";
import type { CanvasView } from "./view.ts";

interface Field {
  readonly box: Box;
  readonly font: Font;
  readonly centred: boolean;
  readonly text: string;
}

function fieldFor(view: CanvasView, type: "shape" | "connector", id: string): Field | undefined {
  const { scene } = view.diagram;
  const [placed, line] = type === "shape" ? [scene.shapes.get(id)] : [undefined, scene.connectors.get(id)];
  if (line)
    return {
      box: centredAt(labelPointOf(scene.routeOf(line)), { width: 140, height: LINE_HEIGHT }),
      font: SMALL_FONT,
      centred: true,
      text: line.connector.label ?? "",
    };
  if (!placed) return undefined;
  const { font, centred, ...area } = labelArea(placed.shape, placed.box);
  const y = centred ? area.y + (area.height - LINE_HEIGHT) / 2 : area.y;
  const text = shownLabel(placed.shape);
  return {
    box: shifted({ ...area, y, height: isText(placed.shape) ? area.height : LINE_HEIGHT }, placed.box),
    font,
    centred,
    text,
  };
}

/**
 * Edits a label in place. Enter or leaving keeps the text, and Shift+Enter breaks the line. Escape drops it, unless it
 * is a note's, which may be long.
 */
export function LabelEditor({
  view,
  type,
  id,
}: {
  view: CanvasView;
  type: "shape" | "connector";
  id: string;
}): JSX.Element | null {
  const input = useRef<HTMLTextAreaElement>(null);
  const isOver = useRef(false);
  view.diagram.version.value;
  const field = fieldFor(view, type, id);
  useLayoutEffect(() => {
    if (!input.current) return;
    input.current.value = field?.text ?? "";
    input.current.focus({ preventScroll: true });
    input.current.select();
  }, []);
  if (!field) return null;

  const shape = type === "shape" ? view.diagram.store.shapes.get(id) : undefined;
  const end = (keep: boolean): void => {
    const label = input.current?.value;
    if (isOver.current) return;
    isOver.current = true;
    view.renaming.value = undefined;
    if (!keep || label === undefined || label === field.text) return;
    if (shape) setLabel(view.app, view.diagram, shape, label);
    else view.diagram.edit((store) => updateConnector(store, id, { label: label || undefined }));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    // The Enter that confirms an input method's candidate belongs to the input method.
    if (event.isComposing || event.keyCode === 229) return;
    if (event.key !== "Escape" && (event.key !== "Enter" || event.shiftKey)) return;
    event.preventDefault();
    end(event.key === "Enter" || isText(shape));
    view.focus();
  };
  const box = grown(field.box, 3);
  const { x, y } = view.toPixels(box);
  const style = {
    transform: `translate(${x}px, ${y}px) scale(${Math.max(view.zoom, 0.85)})`,
    width: `${box.width}px`,
    minHeight: `${box.height}px`,
    font: cssFont(field.font),
    lineHeight: `${LINE_HEIGHT}px`,
    textAlign: field.centred ? "center" : "start",
  };
  return (
    <textarea
      ref={input}
      class="label-editor"
      aria-label="Edit label"
      dir="auto"
      rows={1}
      spellcheck={false}
      style={style}
      onKeyDown={onKeyDown}
      onBlur={() => end(true)}
    />
  );
}
