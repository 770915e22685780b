import { mkdir } from "node:fs/promises";
import { basename, dirname, extname } from "node:path";
import { valueText } from "../../../common/format/fields.ts";
import type { Theme } from "../../../common/picture/theme.ts";
import { renderPage, renderPng, renderSvg } from "../../convert/render.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { writeWhole } from "../../workspace/diagram-file.ts";
import { loadWithCode } from "../../workspace/linked-files.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

const RENDERERS = new Map<string, typeof renderSvg | typeof renderPng>([
  [".svg", renderSvg],
  [".png", renderPng],
  [".html", renderPage],
]);

export default async function render(
  file: string,
  { out, theme }: { out: string; theme: Theme["name"] },
): Promise<number> {
  const draw = RENDERERS.get(extname(out).toLowerCase());
  // This also keeps a slip from writing over a diagram.
  if (!draw) throw new UsageError(`--out must end in .svg, .png or .html, and ${out} does not.`);
  const { diagram, diagnostics } = await loadWithCode(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram) return EXIT.fault;
  const onMissingImage = (src: string): void =>
    console.error(`${file}: warning: The image ${valueText(src)} cannot be read, and is left out.`);
  const content = await draw(diagram, dirname(file), { theme, title: basename(file, extname(file)), onMissingImage });
  // If the folder cannot be made, the write says why.
  await mkdir(dirname(out), { recursive: true }).catch(() => undefined);
  await writeWhole(out, content);
  console.error(`Wrote ${out}`);
  return EXIT.ok;
}
