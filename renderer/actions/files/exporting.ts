import { isPicture, ownField } from "../../../common/kinds/traits.ts";
import { sceneToSvg } from "../../../common/picture/svg.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Viewport } from "../../state/documents/viewport.ts";
import { withoutExtension } from "../../state/paths.ts";
import type { Uses } from "../../state/services.ts";
import { chooseFile } from "./FileDialog.tsx";
import { imageUrl } from "./images.ts";
import { describeFaults } from "./reading.ts";

/** Chromium refuses a canvas much larger than this. */
const MOST_PIXELS = { side: 16_000, area: 100_000_000 };

async function pngOf({ svg, width, height }: ReturnType<typeof sceneToSvg>): Promise<string> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(2, MOST_PIXELS.side / Math.max(width, height), Math.sqrt(MOST_PIXELS.area / (width * height)));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png").split(",")[1] ?? "";
}

export async function exportPicture(
  app: Uses<"host" | "startup" | "preferences" | "theme" | "overlays" | "documents">,
  view: Viewport,
  format: "png" | "svg",
): Promise<void> {
  const { diagram } = view;
  const name = `${withoutExtension(diagram.name.value)}.${format}`;
  const path = await chooseFile(app, {
    mode: "save",
    title: `Export ${format.toUpperCase()}`,
    name,
    extensions: [format],
  });
  if (path === undefined) return;
  const images = new Map<string, string | undefined>();
  for (const { shape } of diagram.scene.stacked) {
    const src = isPicture(shape) && ownField(shape, "src");
    if (src) images.set(src, await imageUrl(app, diagram, src).catch(() => undefined));
  }
  const picture = sceneToSvg(diagram.scene, drawingKitFor(app.theme.value), (src) => images.get(src));
  if (format === "svg") await app.host.saveFile(path, picture.svg);
  else await app.host.saveBytes(path, await pngOf(picture));
  app.overlays.notify({ tone: "info", message: `Exported ${path}` });
}

export async function exportProject(
  app: Uses<"host" | "startup" | "preferences" | "overlays" | "documents">,
  diagram: OpenDiagram,
): Promise<void> {
  const name = `${withoutExtension(diagram.name.value)}-project`;
  const folder = await chooseFile(app, { mode: "save", title: "Name a folder for the project", name, extensions: [] });
  if (folder === undefined) return;
  const [fault] = describeFaults(await app.host.exportProject(diagram.id, folder));
  if (fault) throw new Error(`Nothing was exported. ${fault}`);
  app.overlays.notify({ tone: "info", message: `Exported ${folder}. Run it there with: npm install && npm start` });
}
