import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { encloses, grown, overlaps } from "../../common/geometry/box.ts";
import { centredOn } from "../state/documents/camera.ts";
import { track } from "./gestures/track.ts";
import { paintPart } from "./painting/backdrop.ts";
import { paintOverview } from "./painting/overview-painter.ts";
import type { CanvasView } from "./view.ts";

const SIZE = { width: 132, height: 88 };
/** The picture waits for a pause in editing, and is then painted again only where it has changed. */
const REDRAW_MS = 300;

/** The whole diagram in small, while some of it is out of view. A press or a drag moves the view. */
export function Minimap({ view }: { view: CanvasView }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { diagram } = view;
  const extent = useSignal(diagram.scene.extent);
  const lens = useComputed(() => {
    const box = grown(extent.value, Math.max(extent.value.width, extent.value.height) * 0.06 + 1);
    return centredOn(
      { x: box.x + box.width / 2, y: box.y + box.height / 2 },
      SIZE,
      Math.min(SIZE.width / box.width, SIZE.height / box.height),
    );
  });
  const painted = useRef<readonly unknown[]>([]);
  useSignalEffect(() => {
    const theme = view.app.theme.value;
    [diagram.overviewVersion.value, diagram.page.value];
    const timer = setTimeout(() => {
      const context = canvas.current?.getContext("2d");
      if (!context) return;
      extent.value = diagram.scene.extent;
      const { x, y, zoom } = lens.value;
      const key = [diagram.scene, theme, x, y, zoom];
      const whole = { x, y, width: SIZE.width / zoom, height: SIZE.height / zoom };
      const area = key.every((part, index) => part === painted.current[index]) ? diagram.changedArea : whole;
      [painted.current, diagram.changedArea] = [key, undefined];
      if (!area) return;
      const scale = 2 * zoom;
      const part = {
        x: Math.floor((area.x - x) * scale),
        y: Math.floor((area.y - y) * scale),
        width: Math.ceil(area.width * scale),
        height: Math.ceil(area.height * scale),
      };
      paintPart(context, { x: x * scale, y: y * scale, scale }, grown(part, 2), (_, box) =>
        paintOverview(context, diagram.scene.shapesIn(grown(box, 1 / scale)), [], theme, scale),
      );
    }, REDRAW_MS);
    return () => clearTimeout(timer);
  });

  const { x, y, zoom } = lens.value;
  const { visible } = view;
  const goTo = (event: PointerEvent): void => {
    const { left, top } = canvas.current?.getBoundingClientRect() ?? { left: 0, top: 0 };
    diagram.camera.value = centredOn(
      { x: x + (event.clientX - left) / zoom, y: y + (event.clientY - top) / zoom },
      view.size.value,
      view.zoom,
    );
  };
  const onPointerDown = (event: PointerEvent): void => {
    goTo(event);
    track(event, { drag: goTo, drop: goTo, cancel: () => undefined });
  };
  // A diagram that is only a little out of view is not worth covering.
  const nearlyAll = grown(visible, Math.min(visible.width, visible.height) / 4);
  const isNeeded = extent.value.width > 0 && !(encloses(nearlyAll, extent.value) && overlaps(visible, extent.value));
  const frame = {
    transform: `translate(${(visible.x - x) * zoom}px, ${(visible.y - y) * zoom}px)`,
    width: `${visible.width * zoom}px`,
    height: `${visible.height * zoom}px`,
  };
  return (
    <div class="minimap" role="img" aria-label="Minimap" hidden={!isNeeded} onPointerDown={onPointerDown}>
      <canvas ref={canvas} width={2 * SIZE.width} height={2 * SIZE.height} />
      <div class="minimap-frame" style={frame} />
    </div>
  );
}
