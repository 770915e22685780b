import type { LayoutEngine } from "../../common/geometry/layout.ts";

/** ELK is large, so it is loaded only when some connector needs following. */
export async function loadEngine(): Promise<LayoutEngine> {
  const { default: Engine } = await import("elkjs/lib/elk.bundled.js");
  return new Engine();
}
