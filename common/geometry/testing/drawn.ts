import { ancestorsOf } from "../../diagram/model.ts";
import type { DiagramStore } from "../../diagram/store.ts";
import { sceneToSvg } from "../../picture/svg.ts";
import { THEMES } from "../../picture/theme.ts";
import { estimateWidth } from "../lettering.ts";
import { Scene } from "../scene.ts";
import { breachesIn } from "./picture-rules.ts";

export function svgOf(store: DiagramStore): string {
  return sceneToSvg(new Scene(store), { theme: THEMES.light, measure: estimateWidth }, (src) => src).svg;
}

/** What is wrong with the lines of a diagram, as it is drawn. */
export function breachesOf(store: DiagramStore): string[] {
  return breachesIn(svgOf(store), (id) => ancestorsOf(store, store.shape(id)).map((container) => container.id));
}
