// Fills in a model step's templates from a recorded packet, without running anything.
import type { ModelShape } from "../../common/kinds/llm/kind.ts";
import { isPath, keysOfPath, type Piece, parseTemplate } from "../../common/kinds/template.ts";
import type { FilledPart, PromptPreview } from "../../common/protocol/models.ts";
import { RestoreError, restore } from "../../common/trace/restore.ts";
import type { Snapshot } from "../../common/trace/snapshot.ts";
import { asText, isPresent, itemsIn } from "../../runtime/templates.ts";

/** Stands for a value that only a run has. */
const UNKNOWN = Symbol("unknown");

type Values = ReadonlyMap<string, unknown>;

function valueAt(path: string, values: Values): unknown {
  const [root = "", ...keys] = keysOfPath(path);
  return keys.reduce((owner, key) => (owner === UNKNOWN ? owner : Object(owner)[key]), values.get(root));
}

function isList(value: unknown): value is Iterable<unknown> & object {
  return value instanceof Object && Symbol.iterator in value;
}

function fill(pieces: readonly Piece[], values: Values): FilledPart[] {
  return pieces.flatMap((piece): FilledPart[] => {
    if (piece.type === "text") return [{ is: "text", text: piece.text }];
    const value = valueAt(piece.path.text, values);
    if (value === UNKNOWN)
      return [{ is: "unknown", text: `{{${piece.type === "value" ? "" : `#${piece.type} `}${piece.path.text}}}` }];
    if (piece.type === "value") return [{ is: "value", text: asText(value) }];
    if (piece.type === "if") return fill(isPresent(value) ? piece.body : piece.otherwise, values);
    const items = isList(value) ? [...itemsIn(value)] : [];
    return items.flatMap((item) => fill(piece.body, new Map(values).set(piece.name, item)));
  });
}

function packetOf(snapshot: Snapshot): unknown {
  try {
    return restore(snapshot);
  } catch (error) {
    if (error instanceof RestoreError) return UNKNOWN;
    throw error;
  }
}

/** For its first attempt, and its first item. That item is known where `forEach` is a plain path. */
export function fillPrompt({ system, code = "", forEach }: ModelShape, snapshot: Snapshot): PromptPreview {
  const values = new Map([["packet", packetOf(snapshot)]]);
  const path = forEach?.replace(/\s*\?\?\s*\[\]\s*$/, "").trim() ?? "";
  const items = isPath(path, ["packet"]) && valueAt(path, values);
  const [item = UNKNOWN] = isList(items) ? items : [];
  values.set("step", { attempt: 1, index: 0, item, error: UNKNOWN, signal: UNKNOWN });
  const filled = (template: string): FilledPart[] => fill(parseTemplate(template.trimEnd()).pieces, values);
  return { system: filled(system ?? ""), prompt: filled(code) };
}
