import { mkdir } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { valueText } from "../../../common/format/fields.ts";
import type { Theme } from "../../../common/picture/theme.ts";
import { renderSvg } from "../../convert/render.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { loadDiagram, writeWhole } from "../../workspace/diagram-file.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function render(
  file: string,
  { out, theme }: { out: string; theme: Theme["name"] },
): Promise<number> {
  // This also keeps a slip from writing over a diagram.
  if (extname(out).toLowerCase() !== ".svg")
    throw new UsageError(`The picture is SVG, so --out must end in .svg, and ${out} does not.`);
  const { diagram, diagnostics } = await loadDiagram(file);
  printDiagnostics(diagnostics, file, diagram);
  if (!diagram) return EXIT.fault;
  const onMissingImage = (src: string): void =>
    console.error(`${file}: warning: The image ${valueText(src)} cannot be read, and is left out.`);
  const svg = await renderSvg(diagram, dirname(file), { theme, onMissingImage });
  // If the folder cannot be made, the write says why.
  await mkdir(dirname(out), { recursive: true }).catch(() => undefined);
  await writeWhole(out, svg);
  console.error(`Wrote ${out}`);
  return EXIT.ok;
}
