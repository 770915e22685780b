import { resolve } from "node:path";
import type { Diagram } from "../../common/diagram/model.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { estimateWidth } from "../../common/geometry/lettering.ts";
import { Scene } from "../../common/geometry/scene.ts";
import { isPicture, ownField } from "../../common/kinds/traits.ts";
import { pageOf } from "../../common/picture/page/page.ts";
import { type Picture, sceneToSvg } from "../../common/picture/svg.ts";
import { THEMES, type Theme } from "../../common/picture/theme.ts";
import { imageAsDataUrl } from "../workspace/image-file.ts";
import { layOut } from "./layout-engine.ts";

export interface RenderOptions {
  readonly theme?: Theme["name"];
  /** The heading of a page. */
  readonly title?: string;
  /** Hears of each image that is left out. */
  onMissingImage?(src: string): void;
}

async function pictureOf(diagram: Diagram, folder: string, options: RenderOptions): Promise<Picture> {
  const store = new DiagramStore(diagram);
  await layOut(store, ({ at }) => !at);
  const scene = new Scene(store);
  const images = new Map<string, string | undefined>();
  for (const src of new Set(scene.stacked.flatMap(({ shape }) => (isPicture(shape) && ownField(shape, "src")) || []))) {
    if (src.startsWith("data:")) images.set(src, src);
    else images.set(src, await imageAsDataUrl(resolve(folder, src)).catch(() => undefined));
    if (!images.get(src)) options.onMissingImage?.(src);
  }
  const kit = { theme: THEMES[options.theme ?? "light"], measure: estimateWidth };
  return sceneToSvg(scene, kit, (src) => images.get(src));
}

/** A diagram as an SVG file that needs no other. Its images are found from `folder`. */
export async function renderSvg(diagram: Diagram, folder: string, options: RenderOptions = {}): Promise<string> {
  return (await pictureOf(diagram, folder, options)).svg;
}

export async function renderPng(diagram: Diagram, folder: string, options: RenderOptions = {}): Promise<Buffer> {
  const { pngOf } = await import("./png.ts");
  return pngOf(await pictureOf(diagram, folder, options));
}

export async function renderPage(diagram: Diagram, folder: string, options: RenderOptions = {}): Promise<string> {
  const { title = "Diagram", theme = "light" } = options;
  return pageOf(await pictureOf(diagram, folder, options), new DiagramStore(diagram), title, THEMES[theme]);
}
