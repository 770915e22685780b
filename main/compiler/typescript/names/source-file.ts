import { posix } from "node:path";
import { isIdentifier } from "../../../../common/base/names.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Unit } from "../../core/plan/types.ts";
import type { Module } from "./module.ts";

/** Where source files go, as relative paths with forward slashes. */
export interface Layout {
  fileOf(shape: Shape): string;
  /** The file that evaluates a unit's shapes in order and exports their names. */
  indexOf(unit: Unit): string;
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly unit: Unit;
  readonly isRuntime?: boolean;
  /** Absent for a unit's index, and for a file of the runtime. */
  readonly module?: Module;
  /** The import statements that the compiler added. */
  readonly imports: string;
  /** Where the module's body starts in `text`. */
  readonly bodyOffset: number;
}

export function specifierFor(from: string, to: string): string {
  const folder = from.slice(0, from.lastIndexOf("/") + 1);
  const isBeside = to.startsWith(folder) && !to.includes("/", folder.length);
  const path = isBeside ? to.slice(folder.length) : posix.relative(`/${posix.dirname(from)}`, `/${to}`);
  return JSON.stringify(path.startsWith("../") ? path : `./${path}`);
}

export function renamed(name: string, as: string): string {
  return name === as ? name : `${name === "default" || isIdentifier(name) ? name : JSON.stringify(name)} as ${as}`;
}
