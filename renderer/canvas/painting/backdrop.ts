import type { Box, Size } from "../../../common/geometry/box.ts";
import type { Camera } from "../../state/documents/camera.ts";

/** Paints what meets an area of the canvas. The context is in canvas units, and clipped to that area. */
type Paint = (context: CanvasRenderingContext2D, area: Box) => void;

/** What a bitmap shows: its corner in pixels from the canvas's origin, and the pixels to one canvas unit. */
interface Frame extends Box {
  readonly scale: number;
}

/** A zoom that has paused for this long is painted sharp. */
const REST_MS = 120;
/** A picture stretched to `most` is painted again; one shrunk to `least` is kept with its border, so that stays thin. */
const STRETCH = { least: 0.93, most: 2.5 };

/** The parts of a view that a box leaves bare. */
function around(box: Box, { width, height }: Size): Box[] {
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  const [left, top] = [within(Math.ceil(box.x), width), within(Math.ceil(box.y), height)];
  const [right, bottom] = [
    within(Math.floor(box.x + box.width), width),
    within(Math.floor(box.y + box.height), height),
  ];
  return [
    { x: 0, y: 0, width, height: top },
    { x: 0, y: bottom, width, height: height - bottom },
    { x: 0, y: top, width: left, height: bottom - top },
    { x: right, y: top, width: width - right, height: bottom - top },
  ].filter((part) => part.width > 0 && part.height > 0);
}

/** Paints a box of whole pixels afresh. */
export function paintPart(
  context: CanvasRenderingContext2D,
  { x, y, scale }: Omit<Frame, keyof Size>,
  part: Box,
  paint: Paint,
): void {
  context.save();
  context.clearRect(part.x, part.y, part.width, part.height);
  context.beginPath();
  context.rect(part.x, part.y, part.width, part.height);
  context.clip();
  context.setTransform(scale, 0, 0, scale, -x, -y);
  paint(context, {
    x: (x + part.x) / scale,
    y: (y + part.y) / scale,
    width: part.width / scale,
    height: part.height / scale,
  });
  context.restore();
}

/** Keeps the last picture of the view, so that a pan or a zoom paints only what it uncovers. */
export class Backdrop {
  private bitmaps = [document.createElement("canvas"), document.createElement("canvas")] as const;
  private kept: (Frame & { readonly key: readonly unknown[]; readonly isSoft: boolean }) | undefined;
  private timer: number | undefined;
  private readonly repaint: () => void;

  constructor(repaint: () => void) {
    this.repaint = repaint;
  }

  readonly discard = (): void => {
    this.kept = undefined;
    this.repaint();
  };

  /** The picture is kept while `key` stays the same. With `mayStretch`, it also stands in during a zoom. */
  show(
    context: CanvasRenderingContext2D,
    camera: Camera,
    pixelRatio: number,
    key: readonly unknown[],
    mayStretch: boolean,
    paint: Paint,
  ): void {
    const { width, height } = context.canvas;
    const scale = camera.zoom * pixelRatio;
    // On whole pixels, so that a picture that is moved stays sharp.
    const frame = { x: Math.round(camera.x * scale), y: Math.round(camera.y * scale), width, height, scale, key };
    const kept = this.kept?.key.every((part, index) => part === key[index]) ? this.kept : undefined;
    const by = kept ? scale / kept.scale : 0;
    const old = kept && {
      x: kept.x * by - frame.x,
      y: kept.y * by - frame.y,
      width: kept.width * by,
      height: kept.height * by,
    };
    const compose = (target: CanvasRenderingContext2D, place: Box | undefined): void => {
      if (place) target.drawImage(this.bitmaps[0], place.x, place.y, place.width, place.height);
      for (const part of around(place ?? { x: 0, y: 0, width: 0, height: 0 }, frame))
        paintPart(target, frame, part, paint);
    };
    clearTimeout(this.timer);
    context.save();
    context.resetTransform();
    const stretches = mayStretch && by !== 1 && by > 1 / STRETCH.most && by < STRETCH.most;
    const isSoft = stretches || (by === 1 && kept?.isSoft === true);
    if (isSoft) this.timer = window.setTimeout(this.discard, REST_MS);
    if (stretches && by > STRETCH.least) {
      // So slight a shrinking needs no smoothing, which is slow without a GPU.
      context.imageSmoothingEnabled = by > 1;
      compose(context, old);
    } else {
      const isCurrent = by === 1 && old?.x === 0 && old.y === 0 && old.width === width && old.height === height;
      const spare = isCurrent ? null : this.bitmaps[1].getContext("2d");
      if (spare) {
        if (spare.canvas.width === width && spare.canvas.height === height) spare.clearRect(0, 0, width, height);
        else Object.assign(spare.canvas, { width, height });
        compose(spare, by === 1 || stretches ? old : undefined);
        [this.bitmaps, this.kept] = [[this.bitmaps[1], this.bitmaps[0]], { ...frame, isSoft }];
      }
      context.drawImage(this.bitmaps[0], 0, 0);
    }
    context.restore();
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}
