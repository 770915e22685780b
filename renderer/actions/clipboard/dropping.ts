import { languageOf } from "../../../common/diagram/languages.ts";
import { decodeText, guessText } from "../../../common/format/read-bytes.ts";
import type { Point } from "../../../common/geometry/box.ts";
import { holdsSource } from "../../../common/kinds/traits.ts";
import type { Viewport } from "../../state/documents/viewport.ts";
import { withoutExtension } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { addFlowSharp, addFromText, isFlowSharp, show } from "../files/opening.ts";
import { fragmentOfShape } from "./fragments.ts";
import { offerPasteFixes } from "./paste-fixes.ts";
import { placeFragment } from "./pasting.ts";

const LARGEST_FILE = 16 * 1024 * 1024;

function dataUrlOf(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

async function textOf(file: File): Promise<string> {
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (typeof text === "string" && !text.includes("\0")) return text.replace(/\r\n?/g, "\n");
  throw new Error(`${file.name} is neither an image nor text in UTF-8 or UTF-16.`);
}

async function dropFile(app: Uses<FileAccess>, view: Viewport, file: File, point: Point): Promise<void> {
  const { diagram } = view;
  const { name } = file;
  if (file.size > LARGEST_FILE) throw new Error(`${name} is larger than the limit of 16 MiB for a dropped file.`);
  if (/\.shapes$/i.test(name)) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const decoded = decodeText(bytes);
    const [text, fault] = typeof decoded === "string" ? [decoded] : [guessText(bytes, decoded), decoded];
    show(app, await addFromText(app, text, { id: crypto.randomUUID(), name, unsaved: false }, fault));
    return;
  }
  if (isFlowSharp(name)) {
    show(app, await addFlowSharp(app, await textOf(file), name));
    return;
  }
  const language = /\.[jt]sx$/i.test(name) ? ("tsx" as const) : /\.py$/i.test(name) ? ("python" as const) : undefined;
  const fields = file.type.startsWith("image/")
    ? { kind: "image", label: name, src: await dataUrlOf(file) }
    : languageOf(diagram.store).sourceFiles.test(name)
      ? { kind: "code", label: withoutExtension(name), language, code: await textOf(file) }
      : { kind: "file", label: name, code: await textOf(file) };
  const pasted = diagram.edit((store) => placeFragment(view, store, fragmentOfShape(fields), point));
  if (!pasted) return;
  diagram.select(pasted.shapes);
  if (holdsSource(fields)) await offerPasteFixes(app, diagram, pasted.all, "");
}

/** A source file becomes a code shape, a picture an image, other text a file shape, and a diagram opens as a copy. */
export async function dropFiles(
  app: Uses<FileAccess>,
  view: Viewport,
  files: readonly File[],
  point: Point,
): Promise<void> {
  for (const file of files) await dropFile(app, view, file, point);
}
