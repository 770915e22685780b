import type { Size } from "../../../common/geometry/box.ts";
import { PANELS, type PanelName, type Region } from "./panel-list.ts";

/** A group this high shows its tabs alone. */
export const FOLDED_HEIGHT = 30;

function isNarrow({ width }: Size): boolean {
  return width < 1200;
}

function isLow({ height }: Size): boolean {
  return height < 520;
}

/** Where a panel opens in a dock of some size. With less room, more panels share their place as tabs. */
export function regionFor(name: PanelName, dock: Size): Region {
  const { region } = PANELS[name];
  const leavesLeft = isNarrow(dock) && name !== "toolbox" && (region === "left" || region === "lowerLeft");
  if (leavesLeft || region === "lowerRight") return isLow(dock) ? "right" : "lowerRight";
  return region;
}

export function unfoldedHeight({ height }: Size): number {
  return Math.round(Math.max(height * 0.22, Math.min(184, height * 0.4)));
}

export function formHeight({ height }: Size): number {
  return Math.round(Math.min(330, height * 0.38));
}

/** The sizes that leave the canvas most of the window, in the order in which to set them. */
export function defaultSizes(dock: Size): [PanelName, Partial<Size>][] {
  const { width, height } = dock;
  const code = { width: Math.round(Math.max(240, Math.min(620, width * 0.27))) };
  return [
    ["code", code],
    [
      "toolbox",
      isNarrow(dock)
        ? { width: 104 }
        : { width: width > 1500 ? 220 : 188, height: Math.min(460, Math.round(height * 0.6)) },
    ],
    ["code", code],
    ["problems", { height: FOLDED_HEIGHT }],
    ["properties", isLow(dock) ? {} : { height: formHeight(dock) }],
  ];
}
