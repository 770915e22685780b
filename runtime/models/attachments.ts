// Images and PDFs that go with a prompt.
import { readFile, stat } from "node:fs/promises";
import type { FilePart } from "ai";
import { ModelError, messageOf } from "./model.ts";

/** A file's path or URL, a `data:` URL, or the bytes themselves. */
export type Attachment = string | URL | Uint8Array | Blob;
type Maybe<Value> = Value | null | undefined;

/** No provider takes more in one request. */
const LARGEST = 100 * 1024 * 1024;
/** Told by their first bytes, so that a path in a packet cannot send a file of any other kind. */
const TYPES = Object.entries({
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/gif": /^GIF8[79]a/,
  "image/webp": /^RIFF[\s\S]{4}WEBP/,
  "application/pdf": /^%PDF-/,
});

async function bytesOf(attachment: Attachment): Promise<Uint8Array> {
  if (attachment instanceof Uint8Array) return attachment;
  if (attachment instanceof Blob) return new Uint8Array(await attachment.arrayBuffer());
  const text = String(attachment);
  if (/^data:/i.test(text)) return Buffer.from(text.slice(text.indexOf(",") + 1), "base64");
  if (/^https?:/i.test(text)) throw new Error("a web address is not fetched. Download it in an earlier step");
  const file = /^file:/i.test(text) ? new URL(text) : text;
  const found = await stat(file);
  if (!found.isFile()) throw new Error("it is not a file");
  if (found.size > LARGEST) throw new Error("it is larger than 100 MB");
  return readFile(file);
}

async function partOf(attachment: Attachment, index: number): Promise<FilePart> {
  try {
    const data = await bytesOf(attachment);
    const start = String.fromCharCode(...data.subarray(0, 12));
    const [mediaType] = TYPES.find(([, signature]) => signature.test(start)) ?? [];
    if (mediaType === undefined) throw new Error("it is not a PNG, JPEG, GIF, WebP or PDF");
    return { type: "file", data, mediaType };
  } catch (error) {
    const isNamed = typeof attachment === "string" || attachment instanceof URL;
    const name = isNamed ? `"${String(attachment).slice(0, 80)}"` : `item ${index + 1}`;
    throw new ModelError(`Cannot attach ${name}: ${messageOf(error)}.`);
  }
}

/** They are read when the step asks. What is absent is left out. */
export function attachments(given: Maybe<Attachment> | readonly Maybe<Attachment>[]): () => Promise<FilePart[]> {
  const all = [given].flat();
  return () => Promise.all(all.flatMap((attachment, index) => (attachment ? partOf(attachment, index) : [])));
}
