import type { JSX } from "preact";
import { overlaps } from "../../common/geometry/box.ts";
import type { CanvasView } from "./view.ts";

const MOST_FIELDS = 6;
/** Clear of the port above the shape. */
const GAP_PIXELS = 24;

function FieldList({ verb, fields }: { verb: string; fields: readonly string[] }): JSX.Element | null {
  if (fields.length === 0) return null;
  const more = fields.length > MOST_FIELDS ? ` +${fields.length - MOST_FIELDS}` : "";
  return (
    <span class={verb}>
      {verb} <code>{fields.slice(0, MOST_FIELDS).join(", ") + more}</code>{" "}
    </span>
  );
}

/** Says, above the selected step, which fields of the packet it reads and writes. */
export function StepFields({ view }: { view: CanvasView }): JSX.Element | null {
  const { shape, scene, relatives } = view.diagram;
  const [facts, box] = [relatives.value?.step, shape && scene.shapes.get(shape.id)?.box];
  if (!facts || !box || view.hints.value.busy || view.renaming.value || !overlaps(box, view.visible)) return null;
  const { reads, writes, passesPacket } = facts;
  if (reads.length + writes.length === 0 && !passesPacket) return null;
  const { x, y } = view.toPixels(box);
  const [left, top] = [Math.max(4, x), Math.max(32, y - GAP_PIXELS)];
  return (
    <div class="step-fields" role="note" aria-label="Packet fields" style={{ left: `${left}px`, top: `${top}px` }}>
      <FieldList verb="reads" fields={reads} />
      <FieldList verb="writes" fields={writes} />
      {passesPacket && <span>uses the whole packet</span>}
    </div>
  );
}
