// The fields that hold paths from the diagram's folder.

import { packageOf } from "../base/packages.ts";
import { absolutePath, isAbsolutePath, literalPattern, relativePath, withSlashes } from "../base/paths.ts";
import type { Diagram, Settings } from "../diagram/model.ts";
import { fieldsOf, withField } from "../format/fields.ts";
import type { PreservedText } from "../kinds/fields.ts";

/** Of shapes and of the diagram itself. Each holds a path or a list of them, and `files` holds patterns. */
const PATH_FIELDS = ["file", "src", "source", "files", "tsconfig", "main", "generate", "references"];

export type PathChange = (path: string, field: string) => string;

/** A shape, or a diagram's settings, with each of its paths changed. */
export function withPaths<Item extends PreservedText>(record: Item, change: PathChange): Item {
  const fields = fieldsOf({ ...record, unknown: undefined });
  let result = record;
  for (const field of PATH_FIELDS) {
    const changed = (path: unknown): unknown => {
      if (typeof path !== "string" || path.startsWith("data:")) return path;
      // A DLL that is named without a folder may be one of the framework's.
      if (field === "references" && !path.includes("/")) return path;
      return field === "files" && path.startsWith("!") ? `!${change(path.slice(1), field)}` : change(path, field);
    };
    const value = fields.get(field);
    if (value !== undefined)
      result = withField(result, field, Array.isArray(value) ? value.map(changed) : changed(value));
  }
  return result;
}

export function pathsIn(record: PreservedText): { path: string; field: string }[] {
  const found: { path: string; field: string }[] = [];
  withPaths(record, (path, field) => {
    found.push({ path, field });
    return path;
  });
  return found;
}

export function diagramWithPaths({ settings, shapes, connectors }: Diagram, change: PathChange): Diagram {
  return {
    settings: withPaths(settings, change),
    shapes: new Map([...shapes].map(([id, shape]) => [id, withPaths(shape, change)])),
    connectors,
  };
}

/**
 * Keeps paths leading where they did, for records that go from one folder to another. The clipboard and an unsaved
 * diagram have no folder, and there they are absolute. A `source` in one of the packages of `settings` needs no folder.
 */
export function rebasing(from: string | undefined, to: string | undefined, settings: Settings = {}): PathChange {
  return (path, field) => {
    if (field === "source" && Object.hasOwn(settings.dependencies ?? {}, packageOf(path) ?? "")) return path;
    const literal = (folder: string): string => (field === "files" ? literalPattern(withSlashes(folder)) : folder);
    const isSame = from !== undefined && to !== undefined && relativePath(from, to) === ".";
    if (isSame || isAbsolutePath(path) !== (from === undefined)) return path;
    const absolute = from === undefined ? path : absolutePath(literal(from), path);
    return to === undefined ? absolute : relativePath(literal(to), absolute);
  };
}

/** The same for the links of shapes and assemblies alone. */
export function linksRebasing(from: string | undefined, to: string | undefined): PathChange {
  const rebased = rebasing(from, to);
  return (path, field) => (field === "file" || field === "files" ? rebased(path, field) : path);
}
