import { isIdentifier, isPropertyName } from "../../base/names.ts";

/** The module of the standard steps. */
export const STANDARD = "std";

/** A `use`, taken apart: `lodash#default.chunk`, or `db.query`. */
export interface Use {
  /** Absent for a name that the diagram makes visible. */
  readonly module?: string;
  readonly name: string;
  readonly members: readonly string[];
}

export function parseUse(text = ""): Use | undefined {
  // The last one, because a package.json may give a module a name such as `#db`.
  const mark = text.lastIndexOf("#");
  const [name = "", ...members] = text.slice(mark + 1).split(".");
  const words = [name, ...members.map((member) => member.replace(/!$/, ""))];
  if (mark === 0 || !words.every(isPropertyName)) return undefined;
  if (mark > 0) return { module: text.slice(0, mark), name, members };
  return isIdentifier(name) ? { name, members } : undefined;
}

/** What a person would call the function: a default export goes by its module. */
export function calleeText({ module = "", name, members }: Use): string {
  const stem = /([^/:]+?)(\.[cm]?[jt]sx?)?$/.exec(module)?.[1];
  return [name === "default" ? (stem ?? name) : name, ...members].join(".");
}
