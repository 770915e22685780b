/** How a picture makes up for being seen from afar. */
export interface Detail {
  readonly showsCode: boolean;
  /** How many times their size titles would have to be, to stay legible. */
  readonly magnify: number;
  /** How many times their width lines are drawn. */
  readonly weight: number;
}

export const FULL_DETAIL: Detail = { showsCode: true, magnify: 1, weight: 1 };

/** Below these zooms, titles begin to grow, and code is too small to read. */
const ZOOM = { titles: 0.85, code: 0.62 };
const MOST_MAGNIFIED = 16;

/** It changes in steps, so that a drawing lasts through a small change of zoom. */
export function detailAt(zoom: number): Detail {
  if (zoom >= ZOOM.titles) return FULL_DETAIL;
  const magnify = Math.min(MOST_MAGNIFIED, 2 ** (Math.ceil(4 * Math.log2(ZOOM.titles / zoom)) / 4));
  return { showsCode: zoom >= ZOOM.code, magnify, weight: Math.max(1, 0.75 * magnify) };
}
